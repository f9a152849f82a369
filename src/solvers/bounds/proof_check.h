/* Checks a bound from its field and its data alone. Nothing here comes from the cone programs. */
#pragma once

#include "solvers/bounds/bound.h"

/* What rounding may leave. Equilibrium and yield must hold at every coefficient to the first share
 * of the largest stress that the loads apply. The flow rule must hold to the second share of the
 * strain rate, in the sum over the ground. */
#define STRESS_TOLERANCE 1e-7
#define FLOW_TOLERANCE 1e-7

/* Each gives the factor that the field proves, or NaN. The stresses are checked at the factor that
 * is claimed, as is the velocity for a factor of safety. The others follow from the field. */
double check_lower(const bound *lower, factor_kind kind, double claimed);
double check_upper(const bound *upper, factor_kind kind, double claimed);
