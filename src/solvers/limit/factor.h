/* The factors at which a body collapses, each from cone programs.
 *
 * The value given is the bracket's lower end: a stress field in equilibrium, and nowhere outside
 * the yield surface, has been found for it. The upper end comes from the mechanism. */
#pragma once

#include "solvers/limit/search.h"

typedef enum {
  /* The largest multiple of the scaled loads. The multiples that the ground carries form an
   * interval. Where some load is constant its lower end is found too, and the ground is unstable if
   * that lies above 1. */
  FACTOR_LOAD,
  FACTOR_GREATEST_LOAD, /* the upper end alone */
  /* The largest divisor of the strength, as in soil_reduced, under the loads as given. */
  FACTOR_SAFETY,
  /* The largest force, in kN/m, with which the ground resists the scaled displacements. It is
   * negative where the ground pushes a support that gives way. */
  FACTOR_REACTION
} factor_kind;

/* A body that is not prepared is prepared for this call's searches alone. */
talik_status factor_find(arena *memory, const plastic_body *body, factor_kind kind,
                         const search_settings *settings, factor_bracket *found);
