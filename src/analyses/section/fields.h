/* The datasets that all analyses of a section store. */
#pragma once

#include "analyses/section/plan.h"

typedef struct {
  job *run;
  const model *body;
  const char *exact, *nodal; /* the groups for the values as computed, and for viewing */
} field_writer;

static inline field_writer final_fields(job *run, const model *body) {
  return (field_writer){run, body, "/final", "/nodal"};
}

talik_status fields_add_vector(const field_writer *out, const char *name, const char *units,
                               double (*vector)[2]);
talik_status fields_add_at_points(const field_writer *out, const char *name, const char *units,
                                  const double *values, int components);
talik_status fields_add_state(const field_writer *out, const state_fields *state);

talik_status slope_record_materials(job *run, const site *ground);

/* The mesh, the materials, the fields that act on them, and any seepage. */
talik_status slope_record_model(job *run, const slope_plan *plan, const model *body);
