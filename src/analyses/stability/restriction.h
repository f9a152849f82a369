/* The slide that matters: the factor of a deeper slide, or of one face. */
#pragma once

#include "analyses/section/plan.h"

static inline bool slope_is_restricted(const slope_plan *plan) {
  return plan->restriction.skin_depth > 0 || isfinite(plan->restriction.from);
}

/* Solves and records the restricted slide, beside the unrestricted one. */
talik_status slope_solve_restricted(job *run, const slope_plan *plan, talik_error *error);
