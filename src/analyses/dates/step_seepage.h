/* Steady seepage at every time step. */
#pragma once

#include "analyses/dates/step_store.h"

/* Stores each step's pressures. `discharges` is by step, and NaN where the seepage did not settle.
 */
talik_status step_seepage_solve(arena *memory, const step_store *store,
                                const talik_options *options, double **discharges,
                                talik_error *error);
