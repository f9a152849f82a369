/* Where the gap between the two bounds lies. */
#pragma once

#include "solvers/bounds/bound.h"

/* [triangle] The shear strain rate, integrated, with the jumps that lie in the triangle's soil. */
void shear_shares(const bound *upper, double *shares);

/* [triangle] The work that the misfit of its weight could do on the mechanism, over all the work
 * that the weight could do. Returns their sum. */
double weight_misfit_shares(const bound *upper, double *shares);

/* [triangle] The mechanism's dissipation less the stresses' work on it, which is never negative and
 * sums to the gap. Both bounds must have one mesh; each has its own divisor of the strength. */
void gap_shares(const bound *lower, const bound *upper, const double divisors[BOUND_SIDES],
                double multiple, double *shares);
