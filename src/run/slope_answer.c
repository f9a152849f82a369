/* What a stability analysis found, as keys and in words. */
#include "run/slope.h"

static const char *const outcome_names[] = {[OUTCOME_COLLAPSE] = "collapse",
                                            [OUTCOME_SETTLEMENT] = "settlement",
                                            [OUTCOME_UNBOUNDED] = "unbounded",
                                            [OUTCOME_UNSTABLE] = "unstable",
                                            [OUTCOME_UNDECIDED] = "undecided"};

static path_point last_point(const stability_answer *answer) {
  const load_history *history = &answer->history;
  return history->length ? history->path[history->length - 1] : (path_point){NAN, NAN};
}

static void record_keys(job *run, const slope_plan *plan, const stability_answer *answer) {
  talik_result *result = run->result;
  const bool is_decided = answer->verdict != OUTCOME_UNDECIDED;
  const double limit = is_decided ? answer->factor.value : NAN;
  const path_point last = is_decided ? last_point(answer) : (path_point){NAN, NAN};
  result_set_text(result, "outcome", outcome_names[answer->verdict]);
  result_set_number(result, "limit_load_factor", limit);
  result_set_count(result, "newton_iterations", answer->counters.newton_iterations);
  result_set_count(result, "factorizations", answer->counters.linear.factorizations);
  result_set_number(result, "lower_bound", answer->factor.lower);
  result_set_number(result, "upper_bound", answer->factor.upper);
  if (plan->settings.kind == STABILITY_STEPPING) {
    result_set_number(result, "load_factor", last.load_factor);
    result_set_number(result, "load_ratio", limit > 0 ? last.load_factor / limit : NAN);
  } else {
    result_set_number(result, "state_load_factor", last.load_factor);
  }
  result_set_number(result, "settlement", last.settlement);
  if (!run->options->profile)
    return;
  result_set_count(result, "solves", answer->counters.linear.solves);
  result_set_number(result, "seconds_setup", answer->counters.setup_seconds);
  result_set_number(result, "seconds_factor", answer->counters.linear.factor_seconds);
  result_set_number(result, "seconds_solve", answer->counters.linear.solve_seconds);
  result_set_number(result, "seconds_analysis", answer->seconds);
}

static void say_verdict(job *run, const slope_plan *plan, const stability_answer *answer) {
  text_buffer *summary = &run->result->summary;
  const factor_bracket *factor = &answer->factor;
  const path_point last = last_point(answer);
  switch (answer->verdict) {
  case OUTCOME_COLLAPSE:
    text_add(summary, "Outcome: collapse, at a limit load factor of %#.4g.\n", factor->value);
    break;
  case OUTCOME_SETTLEMENT:
    text_add(summary, "Outcome: settlement. The cap of %g m comes at a load factor of %#.4g, ",
             plan->settings.stepping.max_settlement, last.load_factor);
    if (isnan(factor->value))
      text_add(summary, "and no load brings the ground down.\n");
    else
      text_add(summary, "before the limit load factor of %#.4g.\n", factor->value);
    break;
  case OUTCOME_UNBOUNDED:
    text_add(summary, "Outcome: unbounded. No multiple of the load brings this ground down.\n");
    break;
  case OUTCOME_UNSTABLE:
    text_add(summary, "Outcome: unstable. This ground cannot carry any part of the load.\n");
    break;
  case OUTCOME_UNDECIDED:
    text_add(summary, "Outcome: undecided. The factor lies between %.5g and %.5g.\n", factor->lower,
             factor->upper);
    job_say(run, "cause", "%s. Raise analysis.max_iterations or analysis.tolerance, or mesh anew",
            factor->verdict == OUTCOME_UNDECIDED ? "the bracket did not close"
                                                 : "the steps stalled before the cap");
    break;
  }
}

static void say_details(job *run, const slope_plan *plan, const stability_answer *answer) {
  const model *body = &plan->body;
  const factor_bracket *factor = &answer->factor;
  const path_point last = last_point(answer);
  const bool has_limit =
      factor->verdict == OUTCOME_COLLAPSE && answer->verdict != OUTCOME_UNDECIDED;
  if (has_limit)
    job_say(run, "bracket", "%#.5g to %#.5g on this mesh; a finer mesh usually gives less",
            factor->lower, factor->upper);
  if (answer->verdict != OUTCOME_UNDECIDED && last.load_factor > 0)
    job_say(run, plan->settings.kind == STABILITY_STEPPING ? "stepped to" : "stored state",
            "load factor %#.4g%s, settlement %.4g m at (%.8g, %.8g)", last.load_factor,
            has_limit ? text_format(run->memory, " (%.1f%% of the limit)",
                                    100 * last.load_factor / factor->value)
                      : "",
            last.settlement, body->monitor_point.x, body->monitor_point.y);
  job_say(run, "mesh", "%d elements, %d nodes, %d×%d Gauss points", body->grid->element_count,
          body->grid->node_count, body->rule.order, body->rule.order);
  job_say(run, "work", "%d iterations, %d factorisations", answer->counters.newton_iterations,
          answer->counters.linear.factorizations);
  if (has_limit)
    job_say(run, "note",
            "the factor multiplies the load; it is not a factor of safety on strength");
}

static void add_warnings(job *run, const slope_plan *plan, const stability_answer *answer) {
  const site_material *first = &plan->ground.materials[0];
  const mesh *grid = plan->body.grid;
  if (plan->ground.material_count == 1 && grid->surface_count > 1)
    result_warn(run->result, "%s: this one material covers all %d surfaces of the mesh",
                first->place, grid->surface_count);
  if (answer->factor.is_locked)
    result_warn(run->result,
                "the elements lock on ground with so little friction, so the factor is too high. "
                "Use %sa finer mesh",
                plan->body.rule.order == 3 ? "'integration: 2' or " : "");
  if (answer->end == STEPPING_ON_PLATEAU)
    result_warn(run->result, "the monitor point hardly settles in this mechanism, so stepping "
                             "ended before the cap. Put 'monitor' on the moving ground");
  if (answer->lacks_state)
    result_warn(run->result, "the state near collapse did not converge, so no stress or strain is "
                             "stored. The factor and the mechanism do not depend on it");
}

void slope_record_answer(job *run, const slope_plan *plan, const stability_answer *answer) {
  record_keys(run, plan, answer);
  say_verdict(run, plan, answer);
  say_details(run, plan, answer);
  add_warnings(run, plan, answer);
}
