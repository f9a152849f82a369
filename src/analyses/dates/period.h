/* A run of time steps in one stage of building, taken as one ground: at each point its warmest and
 * wettest. A lower bound for that ground holds for each of the steps. */
#pragma once

#include "analyses/dates/date.h"
#include "analyses/dates/step_store.h"

typedef struct {
  int first, last; /* steps */
} period;

/* `ground` is the stage's, perhaps strengthened. Any seepage of the steps must be in the store. */
talik_status period_model(arena *memory, const step_store *store, period span, const site *ground,
                          model **body, talik_error *error);

/* The step that resists the mechanism of the period's answer least; -1 if that one has been tried.
 * It only says where to look. */
talik_status period_weakest_step(arena *memory, const step_store *store, period span,
                                 const stability_answer *answer, const bool *is_tried,
                                 int *weakest);
