/* Nodal values, for viewing, of fields that live at Gauss points. */
#pragma once

#include "ground/mesh/mesh.h"

/* The element's polynomial through its Gauss points, evaluated at each of its nodes. */
void recovery_weights(const gauss_rule *rule, double weights[Q8_NODES][MOST_GAUSS_POINTS]);

/* [element] Whether it is a long, thin strip beside a much thicker element. Such a one may hold a
 * whole shear band, which a nodal mean would smear over its neighbour. */
talik_status find_slivers(arena *memory, const mesh *grid, bool **is_sliver);

/* Averages the elements' values at each node. Each is first held within the range of the element's
 * Gauss points, so a shear band does not overshoot or go negative beside itself. A sliver counts
 * only at nodes that no other kind of element has; `is_sliver` may be NULL. The result holds one
 * whole component after another. */
talik_status recover_at_nodes(arena *memory, const mesh *grid, const gauss_rule *rule,
                              const bool *is_sliver, int components, const double *at_points,
                              double **at_nodes);

/* The largest engineering shear strain at each Gauss point, of displacements given by node. */
talik_status shear_strain_of(arena *memory, const mesh *grid, const gauss_rule *rule,
                             const double *displacement, double **shear);

/* The integral over one element of a field given at all Gauss points, and the element's area. */
double element_integral(const mesh *grid, const gauss_rule *rule, int element, const double *field,
                        double *area);
