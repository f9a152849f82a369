/* What the analysis `creep` knows of its case. */
#pragma once

#include "analyses/section/plan.h"
#include "solvers/path/creeping.h"

typedef struct {
  slope_plan slope;
  creep_settings steps;
  double accuracy;     /* of the movement, that refinement aims at; 0 to keep the mesh */
  bool lends_duration; /* to a heat flow that has none */
  int inclinometer_count;
  double *inclinometers; /* their x */
} creep_plan;
