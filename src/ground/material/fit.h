/* Least-squares fits of laboratory points. */
#pragma once

#include "base/arena.h"

/* y = a + b x */
typedef struct {
  double a, b, squares; /* the sum of the squared residuals */
} line_fit;

/* Needs two different x. */
talik_status fit_line(arena *scratch, int count, const double *x, const double *y, line_fit *fit);

/* y = a + b (−T)^n */
typedef struct {
  double a, b, n;
  bool at_bound; /* the best exponent lies outside the range searched */
} power_law;

/* Needs three different temperatures, none above zero. */
talik_status fit_power_law(arena *scratch, int count, const double *temperatures,
                           const double *values, power_law *fit);

double power_law_at(const power_law *fit, double temperature);
