/* What a stability analysis found, as keys and in words. */
#pragma once

#include "analyses/section/plan.h"
#include "analyses/stability/solution.h"

/* The key of the factor that a kind of analysis finds. */
const char *slope_main_key(const slope_plan *plan);

/* Records the answer, its warnings and its fields. */
talik_status slope_record(job *run, const slope_plan *plan, const stability_answer *answer);
