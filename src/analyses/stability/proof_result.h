/* The strict bounds in the result of a stability analysis: their keys and their words. */
#pragma once

#include "analyses/section/plan.h"
#include "analyses/stability/solution.h"

/* NaN if that bound is not proved, or is not to be reported as a proof. */
double slope_proven(const slope_plan *plan, const stability_answer *answer, bound_side side);

/* Whether both bounds have been proved. */
bool slope_is_proved(const slope_plan *plan, const stability_answer *answer);

/* Whether the bounds give no one value. */
bool slope_is_open(const slope_plan *plan, const stability_answer *answer);

/* Whether the bounds lie on both sides of a level. */
bool slope_bounds_straddle(const stability_answer *answer, double level);

/* Such as "1.385, proved to lie between 1.378 and 1.391". Of open bounds, only the interval. */
const char *slope_factor_words(job *run, const slope_plan *plan, const stability_answer *answer,
                               const char *unit);

/* Sets the keys. */
void slope_record_bounds(job *run, const slope_plan *plan, const stability_answer *answer);

/* Adds the summary's rows and the warnings. */
void slope_say_bounds(job *run, const slope_plan *plan, const stability_answer *answer);
