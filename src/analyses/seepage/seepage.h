/* The analysis `seepage`: the flow through a section, and nothing else. */
#pragma once

#include "input/keys/job.h"

talik_status seepage_prepare(job *run, void **plan, talik_error *error);
talik_status seepage_solve(job *run, void *plan, talik_error *error);
