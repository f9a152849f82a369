/* What a long computation tells its caller, and asks of it. */
#pragma once

#include "base/error.h"

static inline void progress_report(const talik_options *options, const char *stage, int step,
                                   double factor) {
  const talik_progress progress = {stage, step, factor};
  if (options->on_progress)
    options->on_progress(&progress, options->context);
}

/* As in talik_options. It may be NULL. */
typedef const volatile sig_atomic_t *interrupt_flag;

static inline bool interrupt_is_set(interrupt_flag interrupt) {
  return interrupt && *interrupt;
}

static inline bool progress_is_interrupted(const talik_options *options) {
  return interrupt_is_set(options->interrupt);
}

/* For work that has no part of an answer to give. The run then ends as incomplete. */
static inline talik_status fail_interrupted(talik_error *error) {
  return FAIL_SYSTEM(error, "the run was interrupted");
}
