/* The analyses of a meshed slope. */
#pragma once

#include "base/calendar.h"
#include "flow/seasons.h"
#include "keys/job.h"
#include "path/creeping.h"
#include "slope/stability.h"

typedef struct {
  creep_settings steps;
  double accuracy;     /* of the movement, that refinement aims at; 0 to keep the mesh */
  bool lends_duration; /* to a heat flow that has none */
  int inclinometer_count;
  double *inclinometers; /* their x */
} creep_plan;

typedef struct {
  site ground;
  model body; /* on the mesh as read or generated; with heat flow, only its shape */
  stability_settings settings;
  bool is_generated, has_stability, has_heat_flow;
  season_plan seasons;
  season_model flow;
  geometry section; /* if the mesh is generated */
  double required_factor;
  double duration;          /* days of the design life; 0 for the short term */
  bool is_seepage;          /* and nothing else */
  site_bracing restriction; /* the depth and the zone that the slide must have */
  const char *qualifier;    /* follows a restricted factor wherever that is stated; else NULL */
  bool is_creep;
  creep_plan creep;
} slope_plan;

talik_status slope_prepare(job *run, void **plan, talik_error *error);
talik_status slope_solve(job *run, void *plan, talik_error *error);

talik_status slope_preview(job *run, void *plan);

/* States the width and height of the job's mesh. */
void slope_note_size(job *run);

/* On the job's mesh. It checks as much of the later models as does not depend on the temperature.
 */
talik_status slope_lay_heat_flow(job *run, slope_plan *plan, talik_error *error);
talik_status slope_solve_over_time(job *run, const slope_plan *given, talik_error *error);

/* The calendar date of a day of the heat flow. */
static inline const char *slope_date(const job *run, const slope_plan *plan, double day) {
  return calendar_text(run->memory, plan->seasons.start + day);
}

/* The key of the factor that a kind of analysis finds. */
const char *slope_factor_key(stability_kind kind);

/* Records the answer, its warnings and its fields. */
talik_status slope_record(job *run, const slope_plan *plan, const stability_answer *answer);

/* Each adds its part of the result. */
talik_status slope_record_materials(job *run, const site *ground);
talik_status slope_record_model(job *run, const slope_plan *plan, const model *body);
talik_status slope_record_fields(job *run, const slope_plan *plan, const stability_answer *answer);
void slope_record_warnings(job *run, const slope_plan *plan, const stability_answer *answer);

/* Fields on the model's mesh, stored under /final and /nodal. */
talik_status slope_record_state(job *run, const model *body, const state_fields *state);
talik_status slope_record_vector(job *run, const model *body, const char *name, const char *units,
                                 double (*vector)[2]);
talik_status slope_record_points(job *run, const model *body, const char *name, const char *units,
                                 const double *values, int components);
