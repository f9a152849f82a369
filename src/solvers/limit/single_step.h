/* The elastoplastic state under a given load, reached in one implicit step from rest. */
#pragma once

#include "solvers/fem/problem.h"

/* The load must be below the limit. The path holds the state, after the origin and first yield
 * where all loads are scaled. */
talik_status single_step_solve(arena *memory, const problem *task, double load_factor,
                               load_history *history, bool *converged);
