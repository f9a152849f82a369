#include "solvers/limit/factor.h"

#include "numerics/linear/vector.h"

/* So many times above or below its natural size, a factor counts as infinite or as zero. */
static const double load_range = 1e6, safety_range = 1e4, reaction_range = 1e3;

/* The distance within each cone to start from, as a share of the stresses: small where the start
 * carries no load, and large where it must take up the whole load at once. */
static const double unloaded_room = 0.01, loaded_room = 0.3;

static int length_of(const plastic_body *body) {
  return dissection_length(body->equilibrium.layout, body->equilibrium.rows);
}

/* The stress at which such a body typically fails, from its cohesion and its constant load. */
static double failure_stress(const plastic_body *body) {
  return BEARING_NUMBER * body->mean_cohesion + body_stress_scale(body, body->constant_load);
}

static const factor_bracket unloaded = {.verdict = OUTCOME_UNBOUNDED,
                                        .upper = INFINITY,
                                        .value = NAN,
                                        .proven = NAN,
                                        .greatest_load = INFINITY};

/* For the factors that cannot be negative. */
static void cut_at_zero(factor_bracket *found) {
  found->lower = fmax(found->lower, 0);
  found->upper = fmax(found->upper, 0);
  if (found->verdict == OUTCOME_COLLAPSE && found->lower == 0)
    found->verdict = OUTCOME_UNSTABLE;
  if (found->verdict == OUTCOME_UNBOUNDED)
    found->upper = INFINITY;
  if (found->verdict == OUTCOME_UNSTABLE)
    found->value = found->lower = 0;
  if (found->exit == CONE_INFEASIBLE)
    found->upper = 0;
}

/* Limit load. Multiplying strengths and loads alike by 1 − θ changes nothing, so the factor
 * λ = unit θ / (1 − θ) is sought through
 *
 *   load = (1 − θ) constant + θ unit scaled,   strength = (1 − θ) cohesion.
 *
 * A body that no load brings down is then the ordinary point θ = 1 rather than a divergence. The
 * least load is the same search with the signs of θ and λ changed. */

static double load_factor_at(double theta, double unit) {
  return theta < 1 ? unit * theta / (1 - theta) : INFINITY;
}

static double negated_load_factor_at(double negated_theta, double unit) {
  return -load_factor_at(-negated_theta, unit);
}

/* The θ of a strict bound stops just past 1, where the cohesion has turned negative. */
static const double past_infinity = 1.001;

typedef enum { END_LEAST, END_GREATEST } interval_end;

static talik_status plan_load(arena *memory, const plastic_body *body, interval_end end,
                              double reduction, factor_search *plan) {
  const double load_stress = body_stress_scale(body, body->scaled_load);
  const double strength = failure_stress(body) / reduction;
  const double stress = strength > 0 ? strength : load_stress;
  const double unit = load_stress > 0 ? stress / load_stress : 1;
  const bool is_greatest = end == END_GREATEST;
  const double sign = is_greatest ? 1 : -1;
  double *load_rate;
  NEW(memory, load_rate, length_of(body));
  vector_scale(body->equilibrium.rows, sign * unit, body->scaled_load, load_rate);
  vector_add(body->equilibrium.rows, load_rate, -sign, body->constant_load, load_rate);
  *plan = (factor_search){
      .stage = is_greatest ? "limit load" : "least load",
      .program = {.objective = CONE_MAXIMISE_THETA,
                  .load = body->constant_load,
                  .load_rate = load_rate,
                  .gap = 1,
                  .theta_room = is_greatest && !body->may_lock ? past_infinity : 0,
                  .block_scale = stress},
      .strength = {.body = body,
                   .rule = is_greatest ? STRENGTH_SHRUNK : STRENGTH_GROWN,
                   .reduction = reduction,
                   .room = unloaded_room * stress,
                   .is_room_local = !body->may_lock},
      .factor_at = is_greatest ? load_factor_at : negated_load_factor_at,
      .unit = unit,
      .small = is_greatest ? 0 : fmin(unit, 1) / reaction_range,
      .enough_above = is_greatest ? unit * load_range : 0,
      .enough_below = is_greatest ? unit / load_range : -fmax(unit * reaction_range, 1)};
  return TALIK_OK;
}

/* `found` brackets the least load factor that is carried: 0 if the constant loads alone are, and
 * INFINITY if none is. */
static talik_status find_least_load(arena *memory, const plastic_body *body,
                                    const search_settings *settings, factor_bracket *found) {
  factor_search plan;
  factor_bracket negated;
  TRY(plan_load(memory, body, END_LEAST, 1, &plan));
  TRY(search_factor(memory, &plan, settings, &negated));
  *found = negated;
  found->lower = fmax(0, -negated.upper);
  found->upper = fmax(0, -negated.lower);
  found->value = negated.verdict == OUTCOME_UNDECIDED ? NAN : found->upper;
  if (negated.verdict == OUTCOME_UNSTABLE)
    found->lower = found->upper = found->value = INFINITY;
  return TALIK_OK;
}

/* The stresses of an infinite load cannot be checked, but those of a large one can. */
static talik_status prove_large_load(arena *memory, factor_search plan,
                                     const search_settings *settings, factor_bracket *found) {
  const double large = 1e3; /* times the factor's natural size */
  factor_bracket trial;
  plan.program.theta_room = 2 * large / (1 + 2 * large);
  plan.enough_above = large * plan.unit;
  TRY(search_factor(memory, &plan, settings, &trial));
  found->proven = trial.proven;
  return TALIK_OK;
}

static talik_status find_greatest_load(arena *memory, const plastic_body *body,
                                       const search_settings *settings, factor_bracket *found) {
  factor_search plan;
  *found = unloaded;
  if (body_stress_scale(body, body->scaled_load) == 0)
    return TALIK_OK;
  TRY(plan_load(memory, body, END_GREATEST, 1, &plan));
  TRY(search_factor(memory, &plan, settings, found));
  if (found->verdict == OUTCOME_UNBOUNDED && settings->certificate &&
      !settings->certificate->is_kinematic && isnan(found->proven))
    TRY(prove_large_load(memory, plan, settings, found));
  cut_at_zero(found);
  found->greatest_load = found->verdict == OUTCOME_UNBOUNDED ? INFINITY : found->value;
  return TALIK_OK;
}

/* Strength reduction, with θ = −1 / F. Without friction the cones are linear in θ; with it they
 * are taken afresh at each iterate, so the factor costs one search and not one for each trial F. */

/* The search works best from a factor at which the ground stands: this share of the guess, or this
 * factor if there is none. */
static const double share_of_guess = 0.8, blind_start = 0.7;

static double safety_factor_at(double theta, double unit) {
  return theta < 0 ? -unit / theta : INFINITY;
}

static talik_status reduce_from(arena *memory, const plastic_body *whole,
                                const search_settings *settings, double start,
                                factor_bracket *found) {
  const double stress = body_stress_scale(whole, whole->scaled_load);
  factor_search plan = {.stage = "strength reduction",
                        .program = {.objective = CONE_MAXIMISE_THETA,
                                    .load = whole->scaled_load,
                                    .load_rate = whole->constant_load,
                                    .theta = -1 / start,
                                    .gap = 1 / start,
                                    .block_scale = stress},
                        .strength = {.body = whole,
                                     .rule = STRENGTH_REDUCED,
                                     .reduction = 1,
                                     .room = loaded_room * stress,
                                     .is_room_local = true},
                        .factor_at = safety_factor_at,
                        .unit = 1,
                        .enough_above = safety_range,
                        .enough_below = 1 / safety_range};
  TRY(search_factor(memory, &plan, settings, found));
  cut_at_zero(found);
  return TALIK_OK;
}

/* A trial raises the load no further than this factor. */
static const double trial_load = 2;

/* Whether the ground stands with its strength divided by the factor: a convex question. */
static talik_status try_factor(arena *memory, const plastic_body *whole,
                               const search_settings *settings, double factor,
                               factor_bracket *trial) {
  factor_search plan;
  TRY(plan_load(memory, whole, END_GREATEST, factor, &plan));
  plan.stage = "trial reduction";
  plan.is_trial = plan.strength.is_room_local = true;
  plan.program.theta_room = trial_load / (plan.unit + trial_load);
  plan.enough_above = plan.enough_below = 1;
  return search_factor(memory, &plan, settings, trial);
}

/* Until the factor is bracketed, trials move by this ratio. */
static const double trial_ratio = 3;

static double next_trial(const factor_bracket *found, double start) {
  if (isinf(found->upper))
    return found->lower > 0 ? trial_ratio * found->lower : start;
  return found->lower > 0 ? sqrt(found->lower * found->upper) : found->upper / trial_ratio;
}

/* Below the floor, ends within this ratio are close enough. */
static const double rough_ratio = 1.8;

static void judge_bisection(factor_bracket *found, const search_settings *settings) {
  if (found->lower > safety_range)
    found->verdict = OUTCOME_UNBOUNDED;
  else if (found->upper - found->lower < settings->tolerance * found->lower ||
           (found->upper <= settings->floor && found->upper < rough_ratio * found->lower))
    found->verdict = OUTCOME_COLLAPSE;
  else if (found->upper < 1 / safety_range)
    found->verdict = OUTCOME_UNSTABLE;
  found->value = found->verdict == OUTCOME_COLLAPSE ? found->lower : NAN;
  cut_at_zero(found);
}

/* The direct search is not convex and may stall. Then the factor is bisected, and the search is
 * tried again when the ends of the bracket have come within each of these ratios. */
static const double retry_ratios[] = {3.01, 1.2};

static talik_status bisect_safety(arena *memory, const plastic_body *whole,
                                  const search_settings *settings, double start,
                                  factor_bracket *found) {
  *found = (factor_bracket){.verdict = OUTCOME_UNDECIDED,
                            .lower = found->lower,
                            .upper = INFINITY,
                            .value = NAN,
                            .proven = NAN};
  for (int retries = 0; found->verdict == OUTCOME_UNDECIDED;) {
    const double factor = next_trial(found, start);
    factor_bracket trial;
    TRY(try_factor(memory, whole, settings, factor, &trial));
    if (trial.verdict == OUTCOME_UNDECIDED) {
      found->exit = trial.exit;
      break;
    }
    if (trial.verdict == OUTCOME_UNBOUNDED) {
      found->lower = factor;
    } else {
      found->upper = factor;
      found->mechanism = trial.mechanism;
    }
    if (retries < COUNT_OF(retry_ratios) && found->upper < retry_ratios[retries] * found->lower &&
        found->upper > settings->floor) {
      retries++;
      TRY(reduce_from(memory, whole, settings, found->lower, &trial));
      if (trial.verdict != OUTCOME_UNDECIDED) {
        *found = trial;
        break;
      }
    }
    judge_bisection(found, settings);
  }
  return TALIK_OK;
}

static bool lacks_proof(const search_settings *settings, const factor_bracket *found) {
  const certificate *asked = settings->certificate;
  return asked && isnan(found->proven) && (!asked->is_kinematic || found->upper <= asked->worth);
}

/* One convex trial, a tolerance beyond the end of the bracket that is to be proved. */
static talik_status prove_by_trial(arena *memory, const plastic_body *whole,
                                   const search_settings *settings, factor_bracket *found) {
  const double factor = settings->certificate->is_kinematic
                            ? found->upper * (1 + settings->tolerance)
                            : found->lower * (1 - settings->tolerance);
  factor_bracket trial;
  TRY(try_factor(memory, whole, settings, factor, &trial));
  found->proven = trial.proven;
  return TALIK_OK;
}

/* A factor near 0 is too ill-conditioned to be proved closely, but one far above it may be. */
static talik_status prove_roughly(arena *memory, const plastic_body *whole,
                                  const search_settings *settings, factor_bracket *found) {
  const certificate *asked = settings->certificate;
  factor_bracket trial;
  if (!asked || !asked->is_kinematic || !isnan(found->proven) || isinf(asked->worth) ||
      !(found->upper < asked->worth / trial_ratio))
    return TALIK_OK;
  const double factors[] = {fmax(trial_ratio * found->upper, asked->worth / 8), asked->worth / 2};
  for (int i = settings->floor == 0; i < COUNT_OF(factors) && isnan(found->proven); i++) {
    TRY(try_factor(memory, whole, settings, fmin(factors[i], asked->worth / 2), &trial));
    found->proven = trial.proven;
  }
  return TALIK_OK;
}

/* Gives the floor as one end of the bracket, and leaves the other 0. */
static talik_status try_floor(arena *memory, const plastic_body *whole,
                              const search_settings *settings, factor_bracket *found) {
  search_settings own = *settings;
  factor_bracket trial;
  if (!settings->ends_at_floor || !own.certificate || !own.certificate->is_kinematic)
    own.certificate = NULL;
  TRY(try_factor(memory, whole, &own, settings->floor, &trial));
  if (trial.verdict == OUTCOME_UNBOUNDED)
    found->lower = settings->floor;
  else if (trial.verdict != OUTCOME_UNDECIDED)
    *found = (factor_bracket){.verdict = OUTCOME_COLLAPSE,
                              .upper = settings->floor,
                              .value = settings->floor,
                              .proven = trial.proven,
                              .mechanism = trial.mechanism};
  return TALIK_OK;
}

static talik_status find_safety(arena *memory, const plastic_body *body,
                                const search_settings *settings, factor_bracket *found) {
  plastic_body whole = *body;
  double *all, *none;
  NEW(memory, all, length_of(body));
  NEW(memory, none, length_of(body));
  vector_add(body->equilibrium.rows, body->constant_load, 1, body->scaled_load, all);
  whole.scaled_load = all;
  whole.constant_load = none;
  *found = unloaded;
  if (body_stress_scale(body, all) == 0)
    return TALIK_OK;
  const double start = settings->guess > 0 ? share_of_guess * settings->guess : blind_start;
  *found = (factor_bracket){.verdict = OUTCOME_UNDECIDED, .proven = NAN};
  if (settings->tries_floor)
    TRY(try_floor(memory, &whole, settings, found));
  if (!isnan(found->proven) ||
      (found->upper > 0 && settings->ends_at_floor && !settings->certificate))
    return TALIK_OK;
  if (found->upper == 0)
    TRY(reduce_from(memory, &whole, settings, found->lower > 0 ? found->lower : start, found));
  else
    found->verdict = OUTCOME_UNDECIDED;
  if (found->verdict != OUTCOME_UNDECIDED && !lacks_proof(settings, found))
    return TALIK_OK;
  if (found->verdict == OUTCOME_UNDECIDED && settings->certificate && settings->floor == 0) {
    TRY(reduce_from(memory, &whole, settings, start / trial_ratio, found));
    if (found->verdict != OUTCOME_UNDECIDED && !lacks_proof(settings, found))
      return TALIK_OK;
  }
  search_settings unproved = *settings;
  unproved.certificate = NULL;
  if (found->verdict == OUTCOME_UNDECIDED)
    TRY(bisect_safety(memory, &whole, &unproved, settings->floor > 0 ? settings->floor : start,
                      found));
  if (settings->certificate && found->verdict == OUTCOME_COLLAPSE)
    TRY(prove_by_trial(memory, &whole, settings, found));
  return prove_roughly(memory, &whole, settings, found);
}

/* With no load to multiply, θ would only scale the whole program, so the factor of safety decides.
 * The answer is given as a least load. */
static talik_status find_whether_it_stands(arena *memory, const plastic_body *body,
                                           const search_settings *settings, factor_bracket *found) {
  TRY(find_safety(memory, body, settings, found));
  const bool stands = found->verdict == OUTCOME_UNBOUNDED || found->lower >= 1;
  const bool is_unknown = !stands && found->verdict == OUTCOME_UNDECIDED && !(found->upper < 1);
  found->value = stands ? 0 : is_unknown ? NAN : INFINITY;
  found->lower = found->value > 0 ? INFINITY : 0;
  return TALIK_OK;
}

/* Without cohesion or a constant load, a stress field carries every multiple of the load or none,
 * and the load's own program has no interior. So the factor of safety decides here too. */
static talik_status find_all_or_nothing(arena *memory, const plastic_body *body,
                                        const search_settings *settings, factor_bracket *found) {
  search_settings unguessed = *settings;
  factor_bracket safety;
  unguessed.guess = NAN;
  TRY(find_whether_it_stands(memory, body, &unguessed, &safety));
  *found = unloaded;
  found->exit = safety.exit;
  if (safety.value != 0) {
    found->verdict = isnan(safety.value) ? OUTCOME_UNDECIDED : OUTCOME_UNSTABLE;
    found->mechanism = safety.mechanism;
    found->upper = isnan(safety.value) ? INFINITY : 0;
    found->value = found->greatest_load = isnan(safety.value) ? NAN : 0;
  }
  return TALIK_OK;
}

static talik_status find_load(arena *memory, const plastic_body *body,
                              const search_settings *settings, factor_bracket *found) {
  factor_bracket least = {0};
  if (failure_stress(body) == 0)
    return find_all_or_nothing(memory, body, settings, found);
  if (body_stress_scale(body, body->constant_load) > 0)
    TRY((body_stress_scale(body, body->scaled_load) > 0 ? find_least_load : find_whether_it_stands)(
        memory, body, settings, &least));
  const bool falls = least.value > 1 || least.lower > 1;
  *found = (factor_bracket){.verdict = OUTCOME_UNDECIDED,
                            .exit = least.exit,
                            .upper = INFINITY,
                            .value = NAN,
                            .greatest_load = NAN};
  if (isfinite(least.value))
    TRY(find_greatest_load(memory, body, settings, found));
  found->least_load = least.value;
  if (falls) {
    found->verdict = OUTCOME_UNSTABLE;
    found->value = found->lower = found->upper = 0;
    found->mechanism = least.mechanism;
  }
  return TALIK_OK;
}

/* Limit reaction: the stresses do the most work that they can on the supports' motion. */

static double reaction_at(double work, double unit) {
  (void)unit;
  return work;
}

static talik_status find_reaction(arena *memory, const plastic_body *body,
                                  const search_settings *settings, factor_bracket *found) {
  const double stress = failure_stress(body), force = stress * body->extent;
  factor_search plan = {.stage = "limit reaction",
                        .program = {.objective = CONE_MAXIMISE_WORK,
                                    .load = body->constant_load,
                                    .load_rate = body->scaled_load,
                                    .held_multipliers = body->unit_motion,
                                    .gap = force,
                                    .block_scale = stress},
                        .strength = {.body = body,
                                     .rule = STRENGTH_HELD,
                                     .reduction = 1,
                                     .room = loaded_room * stress,
                                     .is_room_local = !body->may_lock},
                        .factor_at = reaction_at,
                        .unit = force,
                        .small = force / load_range,
                        .enough_above = force * reaction_range,
                        .enough_below = -force * reaction_range};
  *found = unloaded;
  if (stress == 0)
    return TALIK_OK;
  TRY(search_factor(memory, &plan, settings, found));
  if (found->verdict != OUTCOME_COLLAPSE && found->verdict != OUTCOME_UNDECIDED)
    cut_at_zero(found);
  return TALIK_OK;
}

talik_status factor_find(arena *memory, const plastic_body *body, factor_kind kind,
                         const search_settings *settings, factor_bracket *found) {
  static __typeof__(find_load) *const finders[] = {[FACTOR_LOAD] = find_load,
                                                   [FACTOR_GREATEST_LOAD] = find_greatest_load,
                                                   [FACTOR_SAFETY] = find_safety,
                                                   [FACTOR_REACTION] = find_reaction};
  plastic_body prepared = *body;
  arena *scratch;
  NEW_ARENA(memory, scratch);
  if (!body->solver)
    TRY(body_prepare(scratch, &prepared));
  TRY(finders[kind](memory, &prepared, settings, found));
  arena_free(scratch);
  return TALIK_OK;
}
