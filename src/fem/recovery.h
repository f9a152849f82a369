/* Nodal values, for viewing, of fields that live at Gauss points. */
#pragma once

#include "mesh/mesh.h"

/* The element's polynomial through its Gauss points, evaluated at each of its nodes. */
void recovery_weights(const gauss_rule *rule, double weights[Q8_NODES][MOST_GAUSS_POINTS]);

/* Averages the elements' values at each node. Each is first held within the range of the element's
 * Gauss points, so a shear band does not overshoot or go negative beside itself. The result holds
 * one whole component after another. */
talik_status recover_at_nodes(arena *memory, const mesh *grid, const gauss_rule *rule,
                              int components, const double *at_points, double **at_nodes);

/* The largest engineering shear strain at each Gauss point, of displacements given by node. */
talik_status shear_strain_of(arena *memory, const mesh *grid, const gauss_rule *rule,
                             const double *displacement, double **shear);

/* The integral over one element of a field given at all Gauss points, and the element's area. */
double element_integral(const mesh *grid, const gauss_rule *rule, int element, const double *field,
                        double *area);
