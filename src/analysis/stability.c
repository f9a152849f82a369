#include "analysis/stability.h"

#include "analysis/single_step.h"

/* The thesis of Rostami (2022) reads its verdicts off plots. They follow this rule: collapse if the
 * load at the cap is at least this share of the limit load. */
static const double collapse_share = 0.98;

/* The stored state: the band has formed, but the ground has not yet run along the plateau. */
static const double state_share = 0.99;

static const double most_increments = 1e6;

static talik_status export_mechanism(arena *memory, const space *layout, stability_answer *answer) {
  const int nodes = layout->body->grid->node_count;
  double fastest = 0;
  NEW(memory, answer->mechanism, nodes);
  space_to_nodes(layout, answer->factor.mechanism, answer->mechanism);
  for (int n = 0; n < nodes; n++)
    fastest = fmax(fastest, hypot(answer->mechanism[n][0], answer->mechanism[n][1]));
  for (int n = 0; fastest > 0 && n < nodes; n++)
    for (int k = 0; k < 2; k++)
      answer->mechanism[n][k] /= fastest;
  return TALIK_OK;
}

static talik_status step_to_cap(arena *memory, const problem *task,
                                const stepping_settings *settings, stability_answer *answer,
                                talik_error *error) {
  const bool has_limit = answer->factor.verdict == OUTCOME_COLLAPSE;
  const double limit = has_limit ? answer->factor.value : INFINITY;
  if (has_limit && settings->increment > 0 && limit / settings->increment > most_increments)
    return FAIL_INPUT(
        error,
        "analysis.increment: steps of %g up to the limit load factor of %.4g would be "
        "more than %.0f. Give a larger increment, or none for adaptive steps",
        settings->increment, limit, most_increments);
  TRY(stepping_run(memory, task, settings, limit, &answer->history, &answer->end));
  if (answer->history.final.load_factor >= collapse_share * limit &&
      answer->end != STEPPING_STALLED)
    answer->verdict = OUTCOME_COLLAPSE;
  else if (answer->end == STEPPING_AT_CAP)
    answer->verdict = OUTCOME_SETTLEMENT;
  else if (has_limit || answer->end == STEPPING_STALLED)
    answer->verdict = OUTCOME_UNDECIDED;
  return TALIK_OK;
}

static talik_status find_state(arena *memory, const problem *task, stability_answer *answer) {
  const double load_factor =
      answer->verdict == OUTCOME_UNBOUNDED ? 1 : state_share * answer->factor.value;
  bool converged;
  TRY(single_step_solve(memory, task, load_factor, &answer->history, &converged));
  answer->lacks_state = !converged && answer->verdict != OUTCOME_UNSTABLE;
  if (!converged)
    answer->history = (load_history){0};
  return TALIK_OK;
}

static talik_status analyse(arena *memory, arena *scratch, const model *body,
                            const stability_settings *settings, const talik_options *options,
                            stability_answer *answer, talik_error *error) {
  team *workers;
  problem task;
  TRY(team_create(scratch, options->threads, options->vector_path, &workers));
  TRY(problem_create(scratch, body, workers, options, &answer->counters, &task));
  TRY(limit_load_find(scratch, &task, &settings->search, &answer->factor));
  answer->verdict = answer->factor.verdict;
  if (answer->factor.mechanism)
    TRY(export_mechanism(memory, task.layout, answer));
  if (answer->verdict == OUTCOME_UNDECIDED)
    return TALIK_OK;
  if (settings->kind == STABILITY_STEPPING && answer->verdict != OUTCOME_UNSTABLE &&
      problem_stress_scale(&task, task.scaled_load) > 0)
    return step_to_cap(memory, &task, &settings->stepping, answer, error);
  return options->factors_only ? TALIK_OK : find_state(memory, &task, answer);
}

talik_status stability_analyse(arena *memory, const model *body, const stability_settings *settings,
                               const talik_options *options, stability_answer *answer,
                               talik_error *error) {
  const double start = seconds_now();
  arena *scratch;
  *answer = (stability_answer){0};
  NEW_ARENA(memory, scratch);
  const talik_status status = analyse(memory, scratch, body, settings, options, answer, error);
  arena_free(scratch);
  answer->factor.mechanism = NULL;
  answer->seconds = seconds_now() - start;
  return status;
}
