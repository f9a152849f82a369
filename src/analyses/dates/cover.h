/* Covers every time step with lower bounds, a period at a time, and so finds the worst day. */
#pragma once

#include "analyses/dates/period.h"
#include "analyses/dates/worst_day.h"

typedef struct {
  period span;
  const building_stage *stage;
  double lower; /* NaN if there is none */
  bound field;  /* that proves it, if proofs are kept; else its factor is NaN */
} covered_period;

typedef struct {
  int count;
  covered_period *periods;  /* in order of time */
  double target;            /* that their bounds were to reach; 0 if the search was ended */
  int unsettled_steps;      /* whose seepage did not settle */
  bool has_changing_weight; /* so no period of several steps is proved */
} day_cover;

/* `discharges` is by step and NaN where the seepage did not settle, or NULL without seepage. */
talik_status cover_every_day(day_search *search, const step_store *store, const double *discharges,
                             bool keeps_proofs, day_cover *cover);
