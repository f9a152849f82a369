/* Strain, force and stiffness of one block of elements, at all its Gauss points. */
#pragma once

#include "solvers/fem/space.h"

/* The components in the plane: xx, yy and xy, with the engineering shear in a strain. */
typedef struct {
  lanes c[3];
} plane_tensor;

typedef struct {
  lanes c[3][3];
} plane_tangent;

/* ε = B u */
void block_strain(const space *layout, int block, const double *displacement, plane_tensor *strain);

/* Sets to zero the places of a force vector that the part adds to. */
void part_clear_force(const space *layout, int part, double *force);

/* force += ∫ Bᵀ σ */
void block_add_force(const space *layout, int block, const plane_tensor *stress, double *force);

/* matrix += ∫ Bᵀ D B, for a symmetric D */
void block_add_stiffness(const space *layout, int block, const plane_tangent *tangent);

/* force = (∫ Bᵀ D B) displacement, over the whole mesh and without the matrix. */
void apply_stiffness(const space *layout, const plane_tangent *tangents, const double *displacement,
                     double *force);
