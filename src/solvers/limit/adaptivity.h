/* Where to refine a mesh, and how far a factor still is from its converged value. */
#pragma once

#include "solvers/fem/model.h"

/* Ground is much stronger than other ground from this ratio on. */
#define STRENGTH_CONTRAST 1.5

/* The shear strength under a column of the same soil, for comparing soils. */
double strength_at_depth(const soil *ground, double depth);

typedef struct {
  double length, width; /* their product is the area */
} element_extent;

element_extent element_shape(const mesh *grid, int element);

/* Marks the elements in which the mechanism's shear is least resolved. `size` is the mean element
 * size there, in proportion to which the factor is too high. */
talik_status mark_by_mechanism(arena *memory, const model *body, const double *shear, bool **marked,
                               double *size);

/* Marks the elements that hide a weak layer from their Gauss points. Sets `marked` to NULL if none
 * does. A mechanism cannot lead refinement into a layer that the mesh does not see. */
talik_status mark_hidden_layers(arena *memory, const site *ground, const model *body, bool **marked,
                                talik_error *error);

/* Marks the elements on sloping ground, for when a coarse mesh shows no mechanism. */
talik_status mark_faces(arena *memory, const model *body, bool **marked);

/* The relative error of the last of two or more factors, found at falling element sizes. */
double estimate_error(int count, const double *factors, const double *sizes);
