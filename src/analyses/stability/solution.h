/* A whole stability analysis of one model: its factor, its outcome and its fields. */
#pragma once

#include "analyses/section/settings.h"
#include "analyses/stability/collapse.h"
#include "solvers/path/stepping.h"

factor_kind stability_factor_kind(stability_kind kind);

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
