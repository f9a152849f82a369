/* Where the gap between the two bounds lies. */
#pragma once

#include "solvers/bounds/bound.h"

/* [triangle] The mechanism's dissipation less the stresses' work on it, which is never negative and
 * sums to the gap. Both bounds must have one mesh; each has its own divisor of the strength. */
void gap_shares(const bound *lower, const bound *upper, const double divisors[BOUND_SIDES],
                double multiple, double *shares);
