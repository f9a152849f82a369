/* An unsymmetric matrix of symmetric, fixed pattern, factored by UMFPACK or KLU. */
#pragma once

#include "numerics/linear/cholesky.h"

typedef struct lu lu;

talik_status lu_create(arena *memory, const dissection *layout, linear_counters *counters,
                       lu **created);
void lu_clear(lu *matrix);

/* A row or column past the last unknown is passed over. */
void lu_add(lu *matrix, int row, int column, double value);

/* Being singular is no error: it is told in `regular`. */
talik_status lu_factor(lu *matrix, bool *regular);
void lu_solve(lu *matrix, double *x);
