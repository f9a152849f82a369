/* The limit load as a cone program. Multiplying strengths and loads alike by 1 − θ changes nothing,
 * so the factor λ = unit θ / (1 − θ) is sought through
 *
 *   load = (1 − θ) constant + θ unit scaled,   strength = (1 − θ) cohesion.
 *
 * A body that no load brings down is then the ordinary point θ = 1 rather than a divergence. */
#include "analysis/limit_load.h"

#include "analysis/interior.h"
#include "linear/vector.h"

/* A factor this many times above or below its natural unit counts as infinite or as zero. */
static const double beyond_measure = 1e6;

static int shrink_strength(const soil *ground, double theta, stress_cone cones[MOST_CONES],
                           stress_cone rates[MOST_CONES]) {
  const int count = soil_cones(ground, cones);
  for (int k = 0; k < count; k++) {
    rates[k] = (stress_cone){.strength = -cones[k].strength};
    cones[k].strength *= 1 - theta;
  }
  return count;
}

/* The stress at which such a body typically fails, from its cohesion or else its constant load. */
static double failure_stress(const problem *task) {
  const model *body = task->layout->body;
  double cohesion = 0;
  for (int i = 0; i < model_point_count(body); i++)
    cohesion += body->soils[i].cohesion / model_point_count(body);
  const double stress = 30 * cohesion + problem_stress_scale(task, task->constant_load);
  return stress > 0 ? stress : problem_stress_scale(task, task->scaled_load);
}

static double factor_at(double theta, double unit) {
  return theta < 1 ? unit * fmax(theta, 0) / (1 - theta) : INFINITY;
}

/* dθ = θ (1 − θ) dλ/λ, and the stresses grow as θ. */
static double compliance_scale(double theta) {
  return fmax(1 - theta, 1e-7) / fmax(theta, 0.05);
}

static void judge(const interior_state *state, double unit, double tolerance,
                  factor_bracket *found) {
  if (state->is_static)
    found->lower = fmax(found->lower, factor_at(state->theta - state->below, unit));
  found->upper = state->is_kinematic ? factor_at(state->theta + state->above, unit) : INFINITY;
  if (found->lower > unit * beyond_measure) {
    found->verdict = OUTCOME_UNBOUNDED;
    found->upper = INFINITY;
  } else if (found->upper < found->lower) {
    found->upper = INFINITY; /* the stress field refutes it */
  } else if (found->upper - found->lower < tolerance * found->lower) {
    found->verdict = OUTCOME_COLLAPSE;
    found->value = found->lower;
    found->is_locked = state->energy > 2 * tolerance * state->theta * (1 - state->theta);
  } else if (found->upper < unit / beyond_measure) {
    found->verdict = OUTCOME_UNSTABLE;
    found->value = found->lower = 0;
  }
}

talik_status limit_load_find(arena *memory, const problem *task, const search_settings *settings,
                             factor_bracket *found) {
  const space *layout = task->layout;
  *found = (factor_bracket){.verdict = OUTCOME_UNDECIDED, .upper = INFINITY, .value = NAN};
  const double load_stress = problem_stress_scale(task, task->scaled_load);
  if (load_stress == 0) {
    found->verdict = OUTCOME_UNBOUNDED;
    return TALIK_OK;
  }
  const double stress = failure_stress(task), unit = stress / load_stress;
  arena *scratch;
  double *load_rate;
  interior *solver;
  NEW_ARENA(memory, scratch);
  NEW(scratch, load_rate, layout->length);
  vector_scale(layout->dofs, unit, task->scaled_load, load_rate);
  vector_add(layout->dofs, load_rate, -1, task->constant_load, load_rate);
  const cone_program program = {.rule = shrink_strength,
                                .is_linear = true,
                                .load = task->constant_load,
                                .load_rate = load_rate,
                                .gap = 1,
                                .stress_scale = stress,
                                .tolerance = settings->tolerance,
                                .compliance_scale = compliance_scale};
  TRY(interior_create(scratch, task, &program, &solver));
  bool moved = true;
  for (int i = 1; i <= settings->max_iterations && moved && found->verdict == OUTCOME_UNDECIDED;
       i++) {
    TRY(interior_advance(solver, &moved));
    judge(interior_current(solver), unit, settings->tolerance, found);
    problem_report(task, "limit load", i, found->lower > 0 ? found->lower : NAN);
  }
  if (found->verdict == OUTCOME_COLLAPSE || found->verdict == OUTCOME_UNSTABLE) {
    NEW(memory, found->mechanism, layout->length);
    COPY(found->mechanism, interior_multipliers(solver), layout->dofs);
  }
  arena_free(scratch);
  return TALIK_OK;
}
