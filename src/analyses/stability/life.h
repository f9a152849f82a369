/* A stability analysis for a design life. */
#pragma once

#include "analyses/section/plan.h"
#include "analyses/stability/solution.h"

/* Reads `analysis.duration`, and gives the materials that life. */
void slope_read_life(job *run, slope_plan *plan);

/* Says for how long the answer holds. With a duration, it adds estimates of the short-term factor
 * and of the factor against time. */
talik_status slope_record_life(job *run, const slope_plan *plan, const stability_answer *answer);
