/* The datasets of a stability analysis. */
#pragma once

#include "analyses/section/plan.h"
#include "analyses/stability/solution.h"

talik_status slope_record_fields(job *run, const slope_plan *plan, const stability_answer *answer);
