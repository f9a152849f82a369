/* Heat flow, and the stability of the slope at its dates. The keys are those of stability. */
#pragma once

#include "input/keys/job.h"

talik_status dates_solve(job *run, void *plan, talik_error *error);
