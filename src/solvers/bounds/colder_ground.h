/* Carries a lower bound over from a period's warmest and wettest ground to each of its days,
 * and from triangles that are taken as thawed to the frozen ground that they overlap.
 *
 * Less pore pressure leaves the same total stresses further within the yield surface. Colder ground
 * is mostly stronger too, but no law has to say so, and its friction is often less. So the stresses
 * are checked against the laws at every colder temperature that the period has. */
#pragma once

#include "solvers/bounds/bound.h"

typedef enum { COLDER_HOLDS, COLDER_YIELDS, COLDER_WEIGHS_OTHERWISE } colder_verdict;

/* Where it holds, a factor of safety is lowered by a hair, which is the room that the check needs,
 * or by as much as a change of weight needs. `weight_allowance` is the share by which a colder unit
 * weight may differ. */
talik_status check_colder_ground(arena *memory, const tiling *tiles, factor_kind kind,
                                 double weight_allowance, bound *lower, colder_verdict *verdict);
