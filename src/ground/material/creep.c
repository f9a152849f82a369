#include "ground/material/creep.h"

#include "ground/material/fit.h"
#include "numerics/linear/blas.h"

#include <lapacke.h>
#include <math.h>

creep_law creep_law_unknown(void) {
  return (creep_law){NAN, NAN, NAN, NAN, NAN, NAN, NAN, false, NAN, NAN, NAN};
}

double creep_strength(const creep_law *law, creep_method method, double time) {
  const double strength =
      method == CREEP_POWER
          ? pow(law->failure_strain / (law->coefficient * pow(time, law->time_exponent)),
                1 / law->stress_exponent)
          : 1 / (law->intercept + law->slope * (law->is_linear ? time : log(time)));
  return strength > 0 && isfinite(strength) ? fmax(strength, law->no_creep_limit) : NAN;
}

talik_status creep_fit_power(arena *scratch, int count, const creep_reading *readings,
                             creep_law *law, double *scatter) {
  enum { UNKNOWNS = 3 };
  double *matrix, *right, squares = 0;
  int pivots[UNKNOWNS] = {0}, rank = 0;
  *scatter = NAN;
  if (count < UNKNOWNS)
    return TALIK_OK;
  NEW(scratch, matrix, UNKNOWNS * count);
  NEW(scratch, right, count);
  for (int i = 0; i < count; i++) {
    matrix[i] = 1;
    matrix[count + i] = log(readings[i].time);
    matrix[2 * count + i] = log(readings[i].stress);
    right[i] = log(readings[i].strain);
  }
  arena *blas;
  NEW_ARENA(scratch, blas);
  TRY(blas_reserve(blas));
  const int info = LAPACKE_dgelsy(LAPACK_COL_MAJOR, count, UNKNOWNS, 1, matrix, count, right, count,
                                  pivots, 1e-8, &rank);
  arena_free(blas);
  if (info == LAPACK_WORK_MEMORY_ERROR)
    return TALIK_OUT_OF_MEMORY;
  if (rank < UNKNOWNS)
    return TALIK_OK;
  law->coefficient = exp(right[0]);
  law->time_exponent = right[1];
  law->stress_exponent = right[2];
  for (const creep_reading *at = readings; at < readings + count; at++)
    squares +=
        pow(log(at->strain) - right[0] - right[1] * log(at->time) - right[2] * log(at->stress), 2);
  *scatter = sqrt(squares / count);
  return TALIK_OK;
}

talik_status creep_fit_reciprocal(arena *scratch, int count, const creep_reading *failures,
                                  creep_law *law, double *scatter) {
  double *times, *logarithms, *reciprocals, mean = 0;
  bool differ = false;
  *scatter = NAN;
  for (int i = 1; i < count; i++)
    differ = differ || failures[i].time != failures[0].time;
  if (!differ)
    return TALIK_OK;
  NEW(scratch, times, count);
  NEW(scratch, logarithms, count);
  NEW(scratch, reciprocals, count);
  for (int i = 0; i < count; i++) {
    times[i] = failures[i].time;
    logarithms[i] = log(times[i]);
    reciprocals[i] = 1 / failures[i].stress;
    mean += reciprocals[i] / count;
  }
  line_fit by_time, by_logarithm;
  TRY(fit_line(scratch, count, times, reciprocals, &by_time));
  TRY(fit_line(scratch, count, logarithms, reciprocals, &by_logarithm));
  law->is_linear = count > 2 && by_time.squares < by_logarithm.squares;
  const line_fit *best = law->is_linear ? &by_time : &by_logarithm;
  law->intercept = best->a;
  law->slope = best->b;
  *scatter = sqrt(best->squares / count) / mean;
  return TALIK_OK;
}
