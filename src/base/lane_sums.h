/* Sums of `lanes` over a loop. GCC keeps a vector that is wider than the registers in memory from
 * one turn to the next, and copies it there in small pieces, which costs several times the
 * arithmetic. So each path sums and stores in vectors of its own width. `path` must be constant. */
#pragma once

#include "base/lanes.h"

typedef double two_lanes __attribute__((vector_size(2 * sizeof(double))));
typedef double four_lanes __attribute__((vector_size(4 * sizeof(double))));

typedef union {
  lanes whole;
  four_lanes halves[2];
  two_lanes quarters[4];
} lane_sum;

LANEWISE void lanes_store(talik_vector_path path, lanes *to, lanes value) {
  const lane_sum parts = {value};
  if (path == TALIK_VECTOR_AVX512)
    *to = value;
  else if (path == TALIK_VECTOR_AVX2)
    UNROLLED for (int k = 0; k < 2; k++)((lane_sum *)to)->halves[k] = parts.halves[k];
  else
    UNROLLED for (int k = 0; k < 4; k++)((lane_sum *)to)->quarters[k] = parts.quarters[k];
}

LANEWISE void sum_clear(talik_vector_path path, lane_sum *sum) {
  if (path == TALIK_VECTOR_AVX512)
    sum->whole = (lanes){0};
  else if (path == TALIK_VECTOR_AVX2)
    UNROLLED for (int k = 0; k < 2; k++) sum->halves[k] = (four_lanes){0};
  else
    UNROLLED for (int k = 0; k < 4; k++) sum->quarters[k] = (two_lanes){0};
}

LANEWISE void sum_add(talik_vector_path path, lane_sum *sum, lanes term) {
  const lane_sum parts = {term};
  if (path == TALIK_VECTOR_AVX512)
    sum->whole += term;
  else if (path == TALIK_VECTOR_AVX2)
    UNROLLED for (int k = 0; k < 2; k++) sum->halves[k] += parts.halves[k];
  else
    UNROLLED for (int k = 0; k < 4; k++) sum->quarters[k] += parts.quarters[k];
}
