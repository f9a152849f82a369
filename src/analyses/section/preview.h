/* The model as it was understood, for a result that is checked and not solved. */
#pragma once

#include "input/keys/job.h"

/* `plan` starts with a slope_plan. */
talik_status slope_preview(job *run, void *plan);
