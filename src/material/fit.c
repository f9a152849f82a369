#include "material/fit.h"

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

/* For a given n the law is linear in a and b, so only n is searched: on a grid in log n, then on
 * ever finer grids about the best point. */
talik_status fit_power_law(arena *scratch, int count, const double *temperatures,
                           const double *values, power_law *fit) {
  enum { GRID = 40, ROUNDS = 7 };
  const double least = log(0.02), most = log(6);
  double *powers, low = least, high = most, best = INFINITY;
  NEW(scratch, powers, count);
  *fit = (power_law){.a = values[0], .n = 1};
  bool is_constant = true;
  for (int i = 1; i < count; i++)
    is_constant = is_constant && values[i] == values[0];
  for (int round = 0; round < ROUNDS && !is_constant; round++) {
    const double step = (high - low) / GRID;
    for (int k = 0; k <= GRID; k++) {
      const double n = exp(low + k * step);
      line_fit line;
      for (int i = 0; i < count; i++)
        powers[i] = pow(-temperatures[i], n);
      TRY(fit_line(scratch, count, powers, values, &line));
      if (line.squares < best) {
        best = line.squares;
        *fit = (power_law){line.a, line.b, n, log(n) < least + 1e-6 || log(n) > most - 1e-6};
      }
    }
    low = fmax(least, log(fit->n) - step);
    high = fmin(most, log(fit->n) + step);
  }
  return TALIK_OK;
}
