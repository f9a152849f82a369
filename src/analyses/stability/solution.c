#include "analyses/stability/solution.h"

#include "analyses/stability/floored.h"
#include "analyses/stability/kept_steps.h"
#include "analyses/stability/proved.h"
#include "solvers/limit/q8_program.h"
#include "solvers/limit/single_step.h"

/* The thesis of Rostami (2022) reads its verdicts off plots. They follow this rule: collapse if the
 * load at the cap is at least this share of the limit load. */
static const double collapse_share = 0.98;

/* The stored state: the band has formed, but the ground has not yet run along the plateau. */
static const double state_share = 0.99;

/* Where the ground does not stand without some of the multiplied load, steps start at this multiple
 * of the least that it needs. */
static const double start_margin = 1.1;

/* A bracket is closed to this share of the accuracy at least. */
static const double bracket_share = 0.25;

static const double most_increments = 1e6;

factor_kind stability_factor_kind(stability_kind kind) {
  static const factor_kind kinds[] = {[STABILITY_LIMIT_LOAD] = FACTOR_LOAD,
                                      [STABILITY_STEPPING] = FACTOR_LOAD,
                                      [STABILITY_STRENGTH_REDUCTION] = FACTOR_SAFETY,
                                      [STABILITY_LIMIT_REACTION] = FACTOR_REACTION};
  return kinds[kind];
}

static talik_status step_to_cap(const collapse_search *run, const stepping_settings *settings,
                                stability_answer *answer) {
  const factor_bracket *factor = &answer->limit.factor;
  const bool has_limit = factor->verdict == OUTCOME_COLLAPSE && !isnan(answer->limit.mesh_factor);
  const double limit = has_limit ? answer->limit.mesh_factor : INFINITY;
  const double first = fmin(start_margin * factor->least_load, (factor->least_load + limit) / 2);
  if (has_limit && settings->increment > 0 && limit / settings->increment > most_increments)
    return FAIL_INPUT(
        run->error,
        "analysis.increment: steps of %g up to the limit load factor of %.4g would be "
        "more than %.0f. Give a larger increment, or none for adaptive steps",
        settings->increment, limit, most_increments);
  stepping_settings within_memory = *settings;
  TRY(check_kept_steps(answer->limit.body, settings, limit, run->error));
  if (settings->keep_every > 0)
    within_memory.most_kept = kept_steps_that_fit(answer->limit.body) + 1;
  TRY(stepping_run(run->memory, &run->task, &within_memory, first, limit, &answer->history,
                   &answer->end));
  if (answer->history.final.load_factor >= collapse_share * limit &&
      answer->end != STEPPING_STALLED)
    answer->verdict = OUTCOME_COLLAPSE;
  else if (answer->end == STEPPING_AT_CAP)
    answer->verdict = OUTCOME_SETTLEMENT;
  else if (has_limit || answer->end == STEPPING_STALLED)
    answer->verdict = OUTCOME_UNDECIDED;
  return TALIK_OK;
}

static talik_status find_state(const collapse_search *run, stability_answer *answer) {
  const model *body = answer->limit.body;
  const factor_bracket *factor = &answer->limit.factor;
  const bool is_reduced = run->kind == FACTOR_SAFETY;
  const double near =
      answer->verdict == OUTCOME_UNBOUNDED ? 1 : state_share * answer->limit.mesh_factor;
  if (isnan(near) || (is_reduced && near == 0) || near < factor->least_load)
    return TALIK_OK;
  soil *soils; /* those of the cone program */
  NEW(run->mesh_scratch, soils, model_point_count(body));
  for (int i = 0; i < model_point_count(body); i++)
    soils[i] = soil_associated(is_reduced ? soil_reduced(body->soils[i], near) : body->soils[i]);
  problem weakened = run->task;
  weakened.soils = soils;
  bool converged;
  TRY(single_step_solve(run->memory, &weakened, is_reduced ? 1 : near, &answer->history,
                        &converged));
  answer->lacks_state = !converged && answer->verdict != OUTCOME_UNSTABLE;
  if (!converged)
    answer->history = (load_history){0};
  return TALIK_OK;
}

/* On the last mesh, which follows nearly the same mechanism. What the proof has taken off that
 * mesh's factor is taken off this one too. */
static talik_status find_associated(collapse_search *run, stability_answer *answer) {
  const limit_state *limit = &answer->limit;
  if (limit->factor.verdict != OUTCOME_COLLAPSE || !model_dilates_less(limit->body))
    return TALIK_OK;
  soil *soils;
  plastic_body body;
  factor_bracket found;
  search_settings search = run->search;
  search.guess = limit->factor.value;
  TRY(collapse_prepare(run));
  NEW(run->mesh_scratch, soils, model_point_count(limit->body));
  for (int i = 0; i < model_point_count(limit->body); i++) {
    soils[i] = limit->body->soils[i];
    soils[i].lost_dilation = 0;
  }
  problem associated = run->task;
  associated.soils = soils;
  TRY(q8_body(run->mesh_scratch, &associated, &body));
  TRY(factor_find(run->mesh_scratch, &body, run->kind, &search, &found));
  answer->associated_factor = found.value * limit->factor.value / limit->mesh_factor;
  return TALIK_OK;
}

static talik_status find_fields(collapse_search *run, const stability_settings *settings,
                                stability_answer *answer) {
  const bool is_stepped = settings->kind == STABILITY_STEPPING;
  answer->verdict = answer->limit.factor.verdict;
  if (answer->verdict == OUTCOME_UNDECIDED || run->kind == FACTOR_REACTION ||
      (run->options->factors_only && !is_stepped))
    return TALIK_OK;
  TRY(collapse_prepare(run));
  if (is_stepped && answer->verdict != OUTCOME_UNSTABLE &&
      (run->task.is_pushed || problem_stress_scale(&run->task, run->task.scaled_load) > 0))
    return step_to_cap(run, &settings->stepping, answer);
  return run->options->factors_only ? TALIK_OK : find_state(run, answer);
}

static talik_status find_factor(collapse_search *run, const stability_settings *settings) {
  if (!(settings->accuracy > 0))
    return collapse_solve(run);
  if (settings->proves)
    return collapse_prove(run, settings->accuracy);
  return (settings->has_floor ? collapse_with_floor : collapse_converge)(run, settings->accuracy);
}

static talik_status analyse(collapse_search *run, const stability_settings *settings, bool is_found,
                            stability_answer *answer) {
  const double start = seconds_now();
  run->kind = stability_factor_kind(settings->kind);
  run->search = settings->search;
  run->max_elements = settings->max_elements;
  run->far_from_critical = settings->far_from_critical;
  run->found = &answer->limit;
  if (settings->accuracy > 0)
    run->search.tolerance = fmin(run->search.tolerance, bracket_share * settings->accuracy);
  NEW_ARENA(run->memory, run->scratch);
  TRY(team_create(run->scratch, run->options->threads, run->options->vector_path, &run->workers));
  if (!is_found)
    TRY(find_factor(run, settings));
  if (settings->accuracy > 0 && !run->options->factors_only)
    TRY(find_associated(run, answer));
  TRY(find_fields(run, settings, answer));
  answer->seconds += seconds_now() - start;
  return TALIK_OK;
}

talik_status stability_analyse(arena *memory, const site *ground, const model *body,
                               const stability_settings *settings, const talik_options *options,
                               stability_answer *answer, talik_error *error) {
  collapse_search run = {.memory = memory, .ground = ground, .options = options, .error = error};
  *answer = (stability_answer){
      .limit = {.body = body, .estimated_error = NAN, .floor = NAN, .stated_safety = {NAN, NAN}},
      .associated_factor = NAN};
  const talik_status status = analyse(&run, settings, false, answer);
  arena_free(run.scratch);
  return status;
}

talik_status stability_complete(arena *memory, const stability_settings *settings,
                                const talik_options *options, stability_answer *answer,
                                talik_error *error) {
  collapse_search run = {.memory = memory, .options = options, .error = error};
  const talik_status status = analyse(&run, settings, true, answer);
  arena_free(run.scratch);
  return status;
}
