/* The analyses `limit-load`, `strength-reduction` and `gravity-stepping` of ground that does not
 * change. */
#pragma once

#include "input/keys/job.h"

talik_status stability_prepare(job *run, void **plan, talik_error *error);
talik_status stability_solve(job *run, void *plan, talik_error *error);
