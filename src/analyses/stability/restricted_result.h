/* A restricted slide, or a deeper one beside a trivial slide, as keys and in words. */
#pragma once

#include "analyses/section/plan.h"
#include "analyses/stability/solution.h"

/* What follows a restricted factor wherever it is stated; NULL for any other. */
const char *restricted_qualifier(job *run, const slope_plan *plan, const stability_answer *answer);

talik_status slope_record_other_slide(job *run, const slope_plan *plan,
                                      const stability_answer *answer);
