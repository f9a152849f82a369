/* Cases that can be solved, but whose factor is likely to be far too high, or to be none. */
#pragma once

#include "analyses/section/plan.h"

/* Of what can be seen before a solve. */
void slope_caution_of_case(job *run, slope_plan *plan);

/* From the warmest that each node of the job's mesh has been. */
void slope_caution_of_thaw(job *run, const slope_plan *plan, const double *warmest);
