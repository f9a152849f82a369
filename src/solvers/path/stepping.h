/* Raising the load factor step by step until the monitor point has settled by a set amount. */
#pragma once

#include "solvers/fem/problem.h"

typedef struct {
  double increment; /* of the load factor; 0 for adaptive steps */
  double max_settlement;
  int max_iterations; /* of one step */
  int keep_every;     /* keep the fields of every so many steps; 0 for none */
  int most_kept;      /* later steps are not kept; 0 for no limit */
  int keep_count;
  const double *keep_at; /* [keep_count] load factors to stop at and keep the fields of */
} stepping_settings;

typedef enum {
  STEPPING_AT_CAP,     /* landed on max_settlement */
  STEPPING_ON_PLATEAU, /* the ground is moving freely, but not so that the monitor point settles */
  STEPPING_STALLED     /* no step converges, however short */
} stepping_end;

/* The constant loads are applied together with the `first` load factor. `limit`, which may be
 * infinite, only helps to choose the steps. */
talik_status stepping_run(arena *memory, const problem *task, const stepping_settings *settings,
                          double first, double limit, load_history *history, stepping_end *end);
