/* The unconfined strength of frozen soil that has to carry its load for a time. In kPa and days. */
#pragma once

#include "base/arena.h"

#define USUAL_FAILURE_STRAIN 0.06

/* K. A law for one temperature serves ground that is this much warmer. */
#define CREEP_LAW_REACH 0.5

/* At one temperature. Whatever is not known is NaN. */
typedef struct {
  double temperature;
  /* ε = A σ^stress_exponent t^time_exponent, up to the failure strain */
  double coefficient, time_exponent, stress_exponent, failure_strain;
  /* 1/σ = intercept + slope × ln t, or × t, where t is the time to failure */
  double intercept, slope;
  bool is_linear;
  double no_creep_limit;
  double longest_test, highest_stress; /* how far the tests went */
} creep_law;

typedef enum { CREEP_POWER, CREEP_RECIPROCAL } creep_method;

creep_law creep_law_unknown(void);

/* Never below the no-creep limit. NaN where the line of 1/σ is not above zero. */
double creep_strength(const creep_law *law, creep_method method, double time);

typedef struct {
  double stress, time, strain;
} creep_reading;

/* Least squares in ln ε. `scatter` is the root mean square of the residuals, or NaN if the readings
 * do not separate stress from time. */
talik_status creep_fit_power(arena *scratch, int count, const creep_reading *readings,
                             creep_law *law, double *scatter);

/* From times to failure, on the scale of time that fits better. `scatter` is relative to the mean
 * of 1/σ, or NaN without two different times. */
talik_status creep_fit_reciprocal(arena *scratch, int count, const creep_reading *failures,
                                  creep_law *law, double *scatter);
