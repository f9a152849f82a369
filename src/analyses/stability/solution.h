/* A whole stability analysis of one model: its factor, its outcome and its fields. */
#pragma once

#include "analyses/section/settings.h"
#include "analyses/stability/collapse.h"
#include "analyses/stability/restricted.h"
#include "analyses/stability/stepped.h"

factor_kind stability_factor_kind(stability_kind kind);

/* Of the weakest of all slides, where the answer is for another. */
typedef struct {
  bool is_set_aside;
  double factor, lower, upper; /* NaN where there is none, or no bound */
} weakest_slide;

typedef struct {
  limit_state limit;
  weakest_slide weakest;
  slide_size trivial;     /* the governing slide, if `wanted_depth` is above 0 */
  double wanted_depth;    /* of one that would matter */
  restricted_slide other; /* the slide that was asked for, or that deeper one */
  outcome verdict;
  load_history history; /* empty if there is no state to store */
  stepping_end end;
  double lower_below_skin; /* of a date with a least depth: see settings_below_skin; else NaN */
  bool is_hasty;           /* as its settings were */
  bool lacks_seepage;      /* it did not settle, so nothing was solved */
  followed_path followed;
  /* Of soil that softens, `limit` is for its peak strengths and this for its residual ones. The
   * lower bound in `limit` is then this one's, so that the two bounds frame the answer. */
  factor_bracket residual;
  bool lacks_state;         /* one was due, but did not converge */
  double associated_factor; /* an estimate with full dilation, where some soil has less; or NaN */
  double seconds;
} stability_answer;

/* The answer before anything is solved. */
stability_answer stability_undecided(const site *ground, const model *body);

/* `ground` is needed only to lay the site on refined meshes. */
talik_status stability_analyse(arena *memory, const site *ground, const model *body,
                               const stability_settings *settings, const talik_options *options,
                               stability_answer *answer, talik_error *error);

/* A factor alone, to compare with an answer. Stepping is taken as a limit load. */
talik_status stability_factor(arena *memory, const site *ground, const model *body,
                              stability_settings settings, const talik_options *options,
                              stability_answer *answer, talik_error *error);

/* The fields and the deeper slide, for an answer whose `limit` has been found already. */
talik_status stability_complete(arena *memory, const stability_settings *settings,
                                const talik_options *options, stability_answer *answer,
                                talik_error *error);
