/* The slip surface in the result of a stability analysis. */
#pragma once

#include "analyses/section/plan.h"
#include "analyses/stability/solution.h"

/* Its keys are NaN where the analysis found no collapse mechanism. */
talik_status slope_record_slip(job *run, const stability_answer *answer);
