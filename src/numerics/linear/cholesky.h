/* A symmetric positive definite matrix of fixed pattern, assembled, factored and solved as two
 * parts at once. */
#pragma once

#include "numerics/linear/dissection.h"

typedef struct cholesky cholesky;

typedef struct {
  int factorizations, solves;
  double factor_seconds, solve_seconds;
} linear_counters;

/* Makes the pattern and the symbolic factor, once. Work is added to `counters`. */
talik_status cholesky_create(arena *memory, const dissection *layout, team *workers,
                             linear_counters *counters, cholesky **created);

/* Where a cell of the part adds the entry (row, column), or its mirror image. A row or column
 * past the last unknown gives a spare slot that nothing reads. */
int cholesky_slot(const cholesky *matrix, int part, int row, int column);

/* The part's slots, and the same set to zero for a new assembly. */
double *cholesky_values(const cholesky *matrix, int part);
void cholesky_clear(cholesky *matrix, int part);

/* From now on every factor has its diagonal raised by this share, for a matrix that is singular. */
void cholesky_damp(cholesky *matrix, double share);

enum { MOST_CARRIED = 2 };

/* Factors the matrix as L Lᵀ, with its diagonal raised a little if rounding has spoiled it. Returns
 * whether it is positive definite even then. Each of `count` vectors is then L⁻¹ times what it was,
 * which costs little while L is still in the cache. */
bool cholesky_factor(cholesky *matrix, int count, double *const *carried);

/* x ← L⁻¹ x, then x ← L⁻ᵀ x, and both in turn. */
void cholesky_forward(cholesky *matrix, double *x);
void cholesky_back(cholesky *matrix, double *x);
void cholesky_solve(cholesky *matrix, double *x);
