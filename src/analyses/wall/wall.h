/* The analysis `frozen-wall`. */
#pragma once

#include "analyses/wall/wall_plan.h"

talik_status wall_prepare(job *run, void **plan, talik_error *error);
talik_status wall_solve(job *run, void *plan, talik_error *error);
