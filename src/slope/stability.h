/* A whole stability analysis of one model: its factor, its outcome and its fields. */
#pragma once

#include "limit/collapse.h"
#include "path/stepping.h"

typedef enum {
  STABILITY_LIMIT_LOAD,
  STABILITY_STEPPING,
  STABILITY_STRENGTH_REDUCTION,
  STABILITY_LIMIT_REACTION
} stability_kind;

factor_kind stability_factor_kind(stability_kind kind);

typedef struct {
  stability_kind kind;
  search_settings search;
  stepping_settings stepping;
  double accuracy; /* of the factor, relative, that refinement aims at; 0 to keep the mesh */
  bool proves;     /* by strict bounds, where there is an accuracy */
  bool has_floor;  /* without a whole proof: see floored.h */
  int max_elements;
  double far_from_critical; /* as in a collapse_search */
} stability_settings;

typedef struct {
  limit_state limit;
  outcome verdict;
  load_history history; /* empty if there is no state to store */
  stepping_end end;
  bool lacks_state;         /* one was due, but did not converge */
  double associated_factor; /* an estimate with full dilation, where some soil has less; or NaN */
  double seconds;
} stability_answer;

/* `ground` is needed only to lay the site on refined meshes. */
talik_status stability_analyse(arena *memory, const site *ground, const model *body,
                               const stability_settings *settings, const talik_options *options,
                               stability_answer *answer, talik_error *error);

/* The same for an answer whose `limit` has been found already. */
talik_status stability_complete(arena *memory, const stability_settings *settings,
                                const talik_options *options, stability_answer *answer,
                                talik_error *error);
