/* How a proved factor would change with the pore pressure, to first order. */
#pragma once

#include "solvers/bounds/proof.h"

/* The factor falls by this share of itself for each kPa that the pore pressure gains here. */
typedef struct {
  point at;
  int material;
  double weight;
} pressure_weight;

typedef struct {
  int count;
  pressure_weight *points;
} pressure_sensitivity;

/* Both bounds must have a field. `water` is the set of loads that holds the pore pressure. */
talik_status pressure_sensitivity_of(arena *memory, const proof *proved, factor_kind kind,
                                     int water, pressure_sensitivity *found);
