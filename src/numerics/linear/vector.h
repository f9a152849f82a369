/* Operations on arrays of doubles. */
#pragma once

#include <math.h>

double vector_dot(int length, const double *x, const double *y);

static inline double vector_norm(int length, const double *x) {
  return sqrt(vector_dot(length, x, x));
}

/* Σ |x| */
static inline double vector_total(int length, const double *x) {
  double total = 0;
  for (int i = 0; i < length; i++)
    total += fabs(x[i]);
  return total;
}

/* max |x|, or NaN if there is one. */
double vector_largest(int length, const double *x);

/* sum = x + factor * y, where sum may be either of the others. */
static inline void vector_add(int length, const double *x, double factor, const double *y,
                              double *sum) {
  for (int i = 0; i < length; i++)
    sum[i] = x[i] + factor * y[i];
}

static inline void vector_scale(int length, double factor, const double *x, double *scaled) {
  for (int i = 0; i < length; i++)
    scaled[i] = factor * x[i];
}
