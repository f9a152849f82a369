/* The analyses of a meshed slope. */
#pragma once

#include "analysis/stability.h"
#include "run/job.h"

typedef struct {
  site ground;
  model body;
  stability_settings settings;
} slope_plan;

talik_status slope_prepare(job *run, void **plan, talik_error *error);
talik_status slope_solve(job *run, void *plan, talik_error *error);

/* Adds the mesh, the fields and the path to the result. */
talik_status slope_record_fields(job *run, const model *body, const stability_answer *answer);

/* Adds the keys, the summary and the warnings. */
void slope_record_answer(job *run, const slope_plan *plan, const stability_answer *answer);
