/* For inner loops, where fmin and fmax are calls. A NaN as `value` is passed over. */
#pragma once

static inline double lesser(double so_far, double value) {
  return value < so_far ? value : so_far;
}

static inline double greater(double so_far, double value) {
  return value > so_far ? value : so_far;
}
