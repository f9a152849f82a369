/* Raising the load factor step by step until the monitor point has settled by a set amount. */
#pragma once

#include "solvers/fem/problem.h"

/* The thesis of Rostami (2022) reads its verdicts off plots. They follow this rule: collapse if the
 * load at the cap is at least this share of the limit load. */
#define COLLAPSE_SHARE 0.98

/* Steps also end once some node has moved by so many times the cap. */
enum { RUNAWAY_CAPS = 20 };

typedef struct {
  double increment; /* of the load factor; 0 for adaptive steps */
  double max_settlement;
  bool is_cap_given;  /* by the case */
  int max_iterations; /* of one step */
  int keep_every;     /* keep the fields of every so many steps; 0 for none */
  int most_kept;      /* later steps are not kept; 0 for no limit */
  int keep_count;
  const double *keep_at; /* [keep_count] load factors to stop at and keep the fields of */
} stepping_settings;

typedef enum {
  STEPPING_AT_CAP,      /* landed on max_settlement */
  STEPPING_ON_PLATEAU,  /* the ground is moving freely, but not so that the monitor point settles */
  STEPPING_AT_RESIDUAL, /* softening soil has no more strength to lose */
  STEPPING_PAST_PEAK,   /* which was all that was asked */
  STEPPING_STALLED      /* no step converges, however short */
} stepping_end;

/* Adds a place for the fields of the path's last point, if the case asks for them and there is
 * room. Else `kept` is NULL. */
talik_status stepping_keep(arena *memory, const stepping_settings *settings, load_history *history,
                           state_fields **kept);

/* For perfectly plastic soil with associated flow. The constant loads are applied together with the
 * `first` load factor. `limit` is a load factor, or the reaction of supports that are pushed. It
 * may be infinite, and only helps to choose the steps. */
talik_status stepping_run(arena *memory, const problem *task, const stepping_settings *settings,
                          double first, double limit, load_history *history, stepping_end *end);
