/* What the dates' factors say: the worst date, the first below the required factor, and how far
 * each can be trusted. */
#pragma once

#include "analyses/dates/cover.h"
#include "analyses/section/plan.h"

/* A date with a higher factor cannot decide anything. */
double slope_far_from_critical(const slope_plan *plan);

/* `cover` is NULL where only the listed dates were checked. */
talik_status slope_record_dates(job *run, const slope_plan *plan, const season_record *record,
                                day_search *search, const day_cover *cover);
