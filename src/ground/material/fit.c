#include "ground/material/fit.h"

#include "base/minimum.h"
#include "numerics/linear/blas.h"

#include <lapacke.h>
#include <math.h>

talik_status fit_line(arena *scratch, int count, const double *x, const double *y, line_fit *fit) {
  arena *own;
  double *matrix, *right;
  NEW_ARENA(scratch, own);
  NEW(own, matrix, 2 * count);
  NEW(own, right, count);
  for (int i = 0; i < count; i++)
    matrix[i] = 1;
  COPY(matrix + count, x, count);
  COPY(right, y, count);
  TRY(blas_reserve(own));
  const int info = LAPACKE_dgels(LAPACK_COL_MAJOR, 'N', count, 2, 1, matrix, count, right, count);
  *fit = (line_fit){right[0], right[1], info == 0 ? 0 : INFINITY};
  for (int i = 2; i < count; i++)
    fit->squares += right[i] * right[i];
  arena_free(own);
  return info == LAPACK_WORK_MEMORY_ERROR ? TALIK_OUT_OF_MEMORY : TALIK_OK;
}

double power_law_at(const power_law *fit, double temperature) {
  return fit->a + fit->b * pow(-temperature, fit->n);
}

typedef struct {
  arena *scratch;
  int count;
  const double *temperatures, *values;
  double *powers;
  line_fit line; /* at the last exponent tried */
  talik_status status;
} exponent_search;

static double squares_at(void *context, double log_n) {
  exponent_search *search = context;
  for (int i = 0; i < search->count; i++)
    search->powers[i] = pow(-search->temperatures[i], exp(log_n));
  if (search->status == TALIK_OK)
    search->status =
        fit_line(search->scratch, search->count, search->powers, search->values, &search->line);
  return search->line.squares;
}

/* For a given n the law is linear in a and b, so only n is searched, by its logarithm. */
talik_status fit_power_law(arena *scratch, int count, const double *temperatures,
                           const double *values, power_law *fit) {
  const minimum_scan scan = {log(0.02), log(6), .intervals = 40, .rounds = 7};
  exponent_search search = {scratch, count, temperatures, values, .status = TALIK_OK};
  NEW(scratch, search.powers, count);
  *fit = (power_law){.a = values[0], .n = 1};
  bool is_constant = true;
  for (int i = 1; i < count; i++)
    is_constant = is_constant && values[i] == values[0];
  if (is_constant)
    return TALIK_OK;
  const double log_n = minimum_place(squares_at, &search, scan);
  if (isfinite(squares_at(&search, log_n)))
    *fit = (power_law){search.line.a, search.line.b, exp(log_n),
                       log_n < scan.low + 1e-6 || log_n > scan.high - 1e-6};
  return search.status;
}
