/* Each point has its own clock, the dose ∫ A d(t^b), on which the law is dε = f(σ) d(dose). A step
 * is one of the second-order backward formula (BDF2) on that clock. With ω the ratio of this step's
 * dose to the last one's,
 *
 *   Δε = w dose f(σ_end) + (1 − w) ω Δε_last,   w = (1 + ω) / (1 + 2ω).
 *
 * It is exact under a constant stress, whatever the temperature does, and damps stiff points. */
#include "solvers/path/creep_state.h"

#include <stdlib.h>

/* Beyond this ω the formula is not stable, and the step is one of backward Euler. */
static const double largest_ratio = 3;

talik_status creep_state_create(arena *memory, material_state *stresses, creep_state *state) {
  const model *body = stresses->layout->body;
  *state = (creep_state){.count = model_point_count(body), .material = stresses};
  NEW(memory, state->points, state->count);
  NEW(memory, stresses->creep, state->count);
  for (int i = 0; i < state->count; i++) {
    const int g = i % body->rule.count;
    double jacobian[2][2];
    state->points[i].failure_day = INFINITY;
    state->points[i].area = body->rule.weight[g] * mesh_jacobian(body->grid, i / body->rule.count,
                                                                 &body->rule.shape[g], jacobian);
  }
  return TALIK_OK;
}

talik_status creep_state_set_laws(creep_state *state, const site *ground, const model *body,
                                  talik_error *error) {
  creep_law power = {0};
  for (int i = 0; i < state->count; i++) {
    const int index = body->material_of[i / body->rule.count];
    const double temperature = body->temperature ? body->temperature[i] : NAN;
    if (i == 0 || index != body->material_of[(i - 1) / body->rule.count] ||
        (body->temperature && temperature != body->temperature[i - 1]))
      TRY(material_creep_at(&ground->materials[index].laws, temperature, &power, error));
    state->points[i].next_law = (point_law){power.coefficient, power.stress_exponent,
                                            power.time_exponent, power.failure_strain};
    state->points[i].next_pore_pressure = body->pore_pressure ? body->pore_pressure[i] : 0;
  }
  return TALIK_OK;
}

double creep_state_time_exponent(const creep_state *state) {
  double least = 1;
  for (int i = 0; i < state->count; i++)
    least = fmin(least, state->points[i].next_law.time_exponent);
  return least;
}

static double dose_of(point_law power, double from, double to) {
  const double b = power.time_exponent;
  return power.coefficient * (b == 1 ? to - from : pow(to, b) - pow(from, b));
}

/* The dose that, under another exponent, gives the same strain at this stress. */
static double dose_under(creep_step step, double exponent, double stress) {
  if (step.exponent == exponent || step.dose == 0)
    return step.dose;
  return stress > 0 ? step.dose * pow(stress, step.exponent - exponent) : 0;
}

/* By the trapezoidal rule in the temperature. */
static creep_step step_of(const creep_memory *at, double stress, double from, double to) {
  const creep_step start = {dose_of(at->law, from, to), at->law.stress_exponent};
  const creep_step end = {dose_of(at->next_law, from, to), at->next_law.stress_exponent};
  const double exponent = end.dose > 0 ? end.exponent : start.exponent;
  return (creep_step){(dose_under(start, exponent, stress) + end.dose) / 2, exponent};
}

/* Freezing and thawing leave the total stress as it is: new ice forms free of stress, and a change
 * of modulus acts only on later strain. Otherwise each year's seasons would ratchet the ground
 * along. */
static void keep_total_stress(creep_memory *at, const soil_constants *constants) {
  double stress[COMPONENTS], strain[COMPONENTS];
  for (int c = 0; c < COMPONENTS; c++)
    stress[c] = at->stress[c] + (c == XY ? 0 : at->next_pore_pressure - at->pore_pressure);
  elastic_strain_of(constants, stress, strain);
  for (int c = 0; c < COMPONENTS; c++)
    at->locked[c] = at->elastic[c] - strain[c];
}

double creep_state_begin(creep_state *state, double from, double to) {
  double relaxed = 0, carried = 0;
  for (int i = 0; i < state->count; i++) {
    creep_memory *at = &state->points[i];
    creep_point *flow = &state->material->creep[i];
    const double stress = equivalent_stress(at->stress);
    at->step = step_of(at, stress, from, to);
    const double ratio = at->step.dose / dose_under(at->last_step, at->step.exponent, stress);
    const bool is_smooth = ratio <= largest_ratio;
    const double weight = is_smooth ? (1 + ratio) / (1 + 2 * ratio) : 1;
    keep_total_stress(at, &state->material->constants[i]);
    if (!is_smooth)
      creep_strain_under(at->step, at->stress, at->expected);
    for (int c = 0; c < COMPONENTS; c++) {
      at->expected[c] = is_smooth ? ratio * at->last_increment[c] : at->expected[c];
      at->carried[c] = (1 - weight) * at->expected[c];
      flow->known[c] = at->strain[c] + at->locked[c] + at->carried[c];
    }
    flow->step = (creep_step){weight * at->step.dose, at->step.exponent};
    relaxed += at->area * fmin(stress, 3 * state->material->constants[i].shear *
                                           equivalent_strain(at->expected));
    carried += at->area * stress;
  }
  return carried > 0 ? relaxed / carried : 0;
}

static void increment_of(const creep_state *state, int i, double increment[COMPONENTS]) {
  const creep_point *flow = &state->material->creep[i];
  for (int c = 0; c < COMPONENTS; c++)
    increment[c] = state->points[i].carried[c] + flow->crept[c];
}

/* The formula's error goes with the square of the rate's relative change. */
double creep_state_error(const creep_state *state, double tolerance, double share_of_total) {
  double changed = 0, crept = 0, total = 0;
  for (int i = 0; i < state->count; i++) {
    const creep_memory *at = &state->points[i];
    double increment[COMPONENTS], change[COMPONENTS];
    increment_of(state, i, increment);
    for (int c = 0; c < COMPONENTS; c++)
      change[c] = increment[c] - at->expected[c];
    changed += at->area * equivalent_strain(change);
    crept += at->area * equivalent_strain(increment);
    total += at->area * at->equivalent;
  }
  return changed > 0 ? changed / (sqrt(tolerance) * crept + share_of_total * tolerance * total) : 0;
}

void creep_state_commit(creep_state *state, double from, double to) {
  for (int i = 0; i < state->count; i++) {
    creep_memory *at = &state->points[i];
    increment_of(state, i, at->last_increment);
    elastic_strain_of(&state->material->constants[i], state->material->stress[i], at->elastic);
    for (int c = 0; c < COMPONENTS; c++) {
      at->strain[c] += at->last_increment[c];
      at->elastic[c] += at->locked[c];
    }
    at->pore_pressure = at->next_pore_pressure;
    const double added = equivalent_strain(at->last_increment);
    const double left = at->next_law.failure_strain - at->equivalent;
    if (isinf(at->failure_day) && added > 0 && added >= left)
      at->failure_day = from + (to - from) * fmax(0, left) / added;
    at->equivalent += added;
    at->law = at->next_law;
    at->last_step = at->step;
    COPY(at->stress, state->material->stress[i], COMPONENTS);
  }
  material_state_commit(state->material);
}

talik_status creep_state_failure_day(arena *scratch, const creep_state *state, double share,
                                     double *day) {
  table failures = {0}; /* the area against the day */
  double left = 0;
  NEW(scratch, failures.rows, state->count);
  for (const creep_memory *at = state->points; at < state->points + state->count; at++) {
    left += at->equivalent > 0 ? share * at->area : 0;
    if (isfinite(at->failure_day)) {
      failures.rows[failures.count][0] = at->failure_day;
      failures.rows[failures.count++][1] = at->area;
    }
  }
  table_sort(&failures);
  *day = NAN;
  for (int i = 0; i < failures.count && isnan(*day); i++) {
    left -= failures.rows[i][1];
    *day = left <= 0 ? failures.rows[i][0] : NAN;
  }
  return TALIK_OK;
}
