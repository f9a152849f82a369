/* What a case asks of a frozen wall. */
#pragma once

#include "analyses/stability/solution.h"
#include "analyses/wall/ring.h"
#include "input/keys/design_keys.h"
#include "input/keys/design_sheet.h"
#include "solvers/path/creeping.h"

typedef enum {
  WALL_RING,
  WALL_SECTION,     /* the case's mesh */
  WALL_GIVEN_STRESS /* from an analysis made elsewhere */
} wall_kind;

typedef struct {
  design_sheet sheet;
  wall_kind kind;
  ring shaft;
  double given_stress;
  site ground;
  int material; /* the site's that is the wall */
  model body;
  double duration, strength_factor, time_factor, no_creep_limit;
  double temperature; /* the mean through the wall; NaN if there is no such thing */
  creep_laws creep;   /* from under `analysis`, where it stands for the wall's strength */
  double mean_strength, mean_design_strength, mean_friction;
  bool finds_collapse;
  stability_settings collapse;
  bool finds_closure;
  creep_settings closure;
} wall_plan;

static inline bool wall_is_even_ring(const wall_plan *plan) {
  return plan->kind == WALL_RING && plan->shaft.least_pressure == plan->shaft.pressure;
}

/* Whether the wall's strength is that for its duration. */
static inline bool wall_creeps(const wall_plan *plan) {
  const material *laws = &plan->ground.materials[plan->material].laws;
  return laws->life > 0 && laws->creep.count > 0;
}
