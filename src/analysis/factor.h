/* The largest load factor that the body can carry, with associated flow. */
#pragma once

#include "analysis/problem.h"

typedef struct {
  double tolerance; /* on the bracket's width, relative */
  int max_iterations;
} search_settings;

/* The factor given is the bracket's lower end: a stress field in equilibrium with that load and
 * nowhere outside the yield surface has been found. The upper end comes from the mechanism. */
talik_status limit_load_find(arena *memory, const problem *task, const search_settings *settings,
                             factor_bracket *found);
