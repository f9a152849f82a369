#include "ground/mesh/marking.h"

#include <stdlib.h>

static int by_falling_value(const void *a, const void *b) {
  const double left = *(const double *)a, right = *(const double *)b;
  return (left < right) - (left > right);
}

talik_status mark_largest_errors(arena *memory, int count, const double *errors, double share,
                                 bool *marked) {
  arena *scratch;
  double *sorted, total = 0;
  NEW_ARENA(memory, scratch);
  NEW(scratch, sorted, count);
  for (int e = 0; e < count; e++)
    total += sorted[e] = errors[e];
  qsort(sorted, (size_t)count, sizeof *sorted, by_falling_value);
  int last = 0;
  for (double sum = sorted[0]; last + 1 < count && sum < share * total;)
    sum += sorted[++last];
  for (int e = 0; e < count; e++)
    marked[e] = marked[e] || (errors[e] > 0 && errors[e] >= sorted[last]);
  arena_free(scratch);
  return TALIK_OK;
}
