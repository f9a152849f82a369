/* A whole stability analysis of one model: its factor, its outcome and its fields. */
#pragma once

#include "analysis/limit_load.h"
#include "analysis/stepping.h"

typedef enum { STABILITY_LIMIT_LOAD, STABILITY_STEPPING } stability_kind;

typedef struct {
  stability_kind kind;
  search_settings search;
  stepping_settings stepping;
} stability_settings;

typedef struct {
  outcome verdict;
  factor_bracket factor;
  double (*mechanism)[2]; /* [node] scaled so that the fastest node moves by 1; may be NULL */
  load_history history;   /* empty if there is no state to store */
  stepping_end end;
  bool lacks_state; /* one was due, but did not converge */
  solver_counters counters;
  double seconds;
} stability_answer;

talik_status stability_analyse(arena *memory, const model *body, const stability_settings *settings,
                               const talik_options *options, stability_answer *answer,
                               talik_error *error);
