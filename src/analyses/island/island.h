/* The analysis `gravel-island`. */
#pragma once

#include "analyses/island/front.h"
#include "input/keys/design_keys.h"
#include "input/keys/design_sheet.h"

typedef struct {
  design_sheet sheet;
  island shape;
  island_weather weather;
  double freeze_depth;            /* NaN unless the case gives it */
  double ice_load, driving_force; /* kN/m and kN; NaN if absent */
  double consolidation_time;
} island_plan;

talik_status island_prepare(job *run, void **plan, talik_error *error);
talik_status island_solve(job *run, void *plan, talik_error *error);
