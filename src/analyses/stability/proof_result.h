/* The strict bounds in the result of a stability analysis: their keys and their words. */
#pragma once

#include "analyses/section/plan.h"
#include "analyses/stability/solution.h"

/* Whether both bounds have been proved. */
bool slope_is_proved(const stability_answer *answer);

/* Whether the bounds that are proved lie on both sides of a level. */
bool slope_bounds_straddle(const stability_answer *answer, double level);

/* Such as ", proved to lie between 1.378 and 1.391", or nothing. */
const char *slope_proved_range(job *run, const stability_answer *answer);

/* Sets the keys. */
void slope_record_bounds(job *run, const slope_plan *plan, const stability_answer *answer);

/* Adds the summary's rows and the warnings. */
void slope_say_bounds(job *run, const slope_plan *plan, const stability_answer *answer);
