/* What `creep` found, as keys, words and datasets. */
#pragma once

#include "analyses/creep/creep_plan.h"
#include "analyses/stability/collapse.h"

typedef struct {
  creep_history history;
  model body;    /* on the last mesh, and the last day */
  double factor; /* of safety in the short term, on the weakest day; may be NaN */
  double weakest_day;
  double collapse_day; /* NaN if the ground stands */
  double mesh_error;   /* relative; NaN if there is no estimate */
  int refinement_count;
  refinement_step *refinements; /* with the displacement for a factor */
  double seconds;
} creep_answer;

talik_status slope_record_creep(job *run, const creep_plan *plan, const creep_answer *answer);
