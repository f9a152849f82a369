/* Whether the steps that `keep_steps` asks for fit in memory. */
#pragma once

#include "solvers/fem/model.h"
#include "solvers/path/stepping.h"

/* How many states of this model can be kept, and written at the end. */
int kept_steps_that_fit(const model *body);

/* Refuses settings that keep more than that on the way to the load factor `reach`. Steps of a size
 * that is not known are not counted. */
talik_status check_kept_steps(const model *body, const stepping_settings *settings, double reach,
                              talik_error *error);
