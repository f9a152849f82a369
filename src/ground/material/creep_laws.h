/* A material's creep laws, and what they give at a temperature between them. In kPa and days. */
#pragma once

#include "ground/material/creep.h"

typedef struct {
  int count;       /* 0 if the material has none */
  creep_law *laws; /* [count] in rising temperature */
  creep_method method;
  const char *place; /* in the input, for messages */
} creep_laws;

/* Where the laws are taken. */
typedef struct {
  double temperature;
  double multiplier; /* of the coefficient, which a single law may take from a law of temperature */
  bool extrapolates; /* beyond the laws' temperatures; otherwise the nearest holds */
} creep_conditions;

/* The unconfined strength after a time, linear in temperature between laws. It never rises with
 * the time, and is NaN where the laws set no limit. */
double creep_laws_strength(const creep_laws *creep, creep_conditions here, double time);

/* The power law, of which only the coefficient, the exponents and the failure strain are set. */
creep_law creep_laws_power(const creep_laws *creep, creep_conditions here);
