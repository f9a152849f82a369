#include "base/table.h"

#include <math.h>
#include <stdlib.h>

double table_extrapolated(const table *function, double x) {
  if (function->count == 1)
    return function->rows[0][1];
  int low = 0, high = function->count - 1;
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    *(x < function->rows[middle][0] ? &high : &low) = middle;
  }
  const double *a = function->rows[low], *b = function->rows[high];
  return x == b[0] ? b[1] : a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0]);
}

double table_at(const table *function, double x) {
  return table_extrapolated(
      function, fmin(fmax(x, function->rows[0][0]), function->rows[function->count - 1][0]));
}

static int by_first(const void *a, const void *b) {
  const double left = *(const double *)a, right = *(const double *)b;
  return (left > right) - (left < right);
}

void table_sort(table *function) {
  qsort(function->rows, (size_t)function->count, sizeof *function->rows, by_first);
}
