/* What a user should know before trusting a factor. */
#pragma once

#include "analyses/section/plan.h"
#include "analyses/stability/solution.h"

void slope_record_warnings(job *run, const slope_plan *plan, const stability_answer *answer);
