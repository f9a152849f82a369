/* The analysis `creep`: the movement of a section in time. */
#pragma once

#include "input/keys/job.h"

talik_status creep_prepare(job *run, void **plan, talik_error *error);
talik_status creep_solve(job *run, void *plan, talik_error *error);
