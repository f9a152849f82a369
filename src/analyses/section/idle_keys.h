/* The keys of a slope that heat flow alone has no use for. */
#pragma once

#include "analyses/section/plan.h"
#include "input/keys/job.h"

/* Warns of each. They are not refused, so that one case can serve both kinds of analysis. */
void thermal_warn_of_idle_keys(job *run, const slope_plan *plan);
