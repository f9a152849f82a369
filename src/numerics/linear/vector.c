/* Not by BLAS: most runs would load it for these alone, which takes longer than they ever do. */
#include "numerics/linear/vector.h"

#include "base/lanes.h"
#include "base/team.h"

/* Sums that do not wait for each other. Their order is fixed, wherever the vectors lie. */
enum { CHAINS = 32 };

LANEWISE void dot(int length, const double *x, const double *y, double *total) {
  double sums[CHAINS] = {0};
  int i = 0;
  for (; i + CHAINS <= length; i += CHAINS)
    for (int c = 0; c < CHAINS; c++)
      sums[c] += x[i + c] * y[i + c];
  for (int c = 0; c < LANES; c++)
    *total += (sums[c] + sums[c + LANES]) + (sums[c + 2 * LANES] + sums[c + 3 * LANES]);
  for (; i < length; i++)
    *total += x[i] * y[i];
}
FOR_EACH_VECTOR_PATH(dot, (int length, const double *x, const double *y, double *restrict total),
                     (length, x, y, total));

LANEWISE void find_largest(int length, const double *x, double *found) {
  double largest = 0, total = 0;
#pragma omp simd reduction(max : largest) reduction(+ : total)
  for (int i = 0; i < length; i++) {
    largest = fabs(x[i]) > largest ? fabs(x[i]) : largest;
    total += fabs(x[i]);
  }
  *found = isnan(total) ? total : largest;
}
FOR_EACH_VECTOR_PATH(find_largest, (int length, const double *x, double *found),
                     (length, x, found));

double vector_dot(int length, const double *x, const double *y) {
  double total = 0;
  dot_paths[best_vector_path()](length, x, y, &total);
  return total;
}

double vector_largest(int length, const double *x) {
  double found;
  find_largest_paths[best_vector_path()](length, x, &found);
  return found;
}
