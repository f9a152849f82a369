/* Heat flow, and the stability of the slope at its dates. */
#include "base/calendar.h"
#include "fem/laying.h"
#include "fem/supports.h"
#include "slope/cautions.h"
#include "slope/creep.h"
#include "slope/date_verdict.h"
#include "slope/thaw_result.h"

static talik_status add_times(job *run, const slope_plan *plan, const char *group,
                              const double *days, int count) {
  double *years;
  NEW(run->memory, years, count);
  for (int i = 0; i < count; i++)
    years[i] = calendar_decimal_year(plan->seasons.start + days[i]);
  result_add_reals(run->result, text_format(run->memory, "%s/day", group), "day", days, count, 0,
                   0);
  result_add_reals(run->result, text_format(run->memory, "%s/year", group), "year", years, count, 0,
                   0);
  return TALIK_OK;
}

/* Each date's temperature, and then each one's excess pressure, becomes a field of the mesh, named
 * by the date, so that a later case can take both from the result. */
static talik_status add_dates(job *run, const slope_plan *plan, const season_record *record,
                              mesh **with_fields) {
  text_buffer names = {.memory = run->memory};
  double *days;
  mesh *grid;
  NEW(run->memory, days, record->snapshot_count);
  NEW(run->memory, grid, 1);
  *grid = *run->grid;
  grid->field_count = record->snapshot_count * (record->last.excess_pressure ? 2 : 1);
  NEW(run->memory, grid->fields, grid->field_count);
  for (int i = 0; i < record->snapshot_count; i++) {
    const snapshot *state = &record->snapshots[i];
    const char *date = slope_date(run, plan, state->day);
    const char *name = state->stage->grid == run->grid
                           ? date
                           : text_format(run->memory, "%s, before all is placed", date);
    days[i] = state->day;
    grid->fields[i] = (mesh_field){name, state->temperature};
    if (state->excess_pressure)
      grid->fields[record->snapshot_count + i] = (mesh_field){
          text_format(run->memory, "%s" EXCESS_FIELD_ENDING, name), state->excess_pressure};
    text_add(&names, "%s\n", date);
  }
  *with_fields = grid;
  result_add_document(run->result, "/dates/date", text_of(&names));
  return add_times(run, plan, "/dates", days, record->snapshot_count);
}

static talik_status record_heat(job *run, const slope_plan *plan, const season_record *record,
                                const snapshot *reported) {
  talik_result *result = run->result;
  const season_plan *seasons = &plan->seasons;
  const int last = record->step_count - 1;
  result_set_number(result, "thaw_depth", record->is_complete ? record->deepest[THAWED] : NAN);
  result_set_number(result, "freeze_depth", record->is_complete ? record->deepest[FROZEN] : NAN);
  result_set_number(result, "final_thaw_depth", record->history[THAWED][last]);
  result_set_number(result, "final_freeze_depth", record->history[FROZEN][last]);
  result_set_number(result, "energy_error", record->energy_error);
  result_set_count(result, "time_steps", last);
  result_set_text(result, "start_date", slope_date(run, plan, 0));
  result_set_number(result, "freezing_point", plan->ground.materials[0].laws.freezing_point);
  result_add_reals(result, "/history/thaw_depth", "m", record->history[THAWED], last + 1, 0, 0);
  result_add_reals(result, "/history/freeze_depth", "m", record->history[FROZEN], last + 1, 0, 0);
  job_say(run, "fronts", "thawed to %.3g m, frozen to %.3g m at the deepest, below x = %.8g",
          record->deepest[THAWED], record->deepest[FROZEN], plan->body.monitor_point.x);
  if (last > 0)
    job_say(run, "heat flow", "%s to %s in %d steps; the energy balance closes to %.1g%%",
            slope_date(run, plan, 0), slope_date(run, plan, record->days[last]), last,
            100 * record->energy_error);
  if (record->unsettled > 0.05)
    result_warn(result,
                "%s: the start is still %.2g K from being %s. Give an 'initial' profile, or "
                "take the first years as part of the start",
                seasons->place, record->unsettled,
                seasons->start_kind == START_STEADY ? "steady" : "periodic");
  TRY(add_times(run, plan, "/history", record->days, last + 1));
  TRY(slope_record_thaw(run, plan, record, reported));
  return slope_record_probes(run, plan, record);
}

static talik_status record_temperature_alone(job *run, const slope_plan *plan,
                                             const season_record *record, const mesh *grid) {
  const gauss_rule *rule = &plan->body.rule;
  double *at_points;
  NEW(run->memory, at_points, grid->element_count * rule->count);
  for (int i = 0; i < grid->element_count * rule->count; i++)
    at_points[i] = mesh_interpolate(grid, i / rule->count, &rule->shape[i % rule->count],
                                    record->last.temperature);
  job_add_mesh(run, grid);
  TRY(slope_record_materials(run, &plan->ground));
  result_add_integers(run->result, "/cell/material", plan->flow.material_of, grid->element_count,
                      0);
  result_add_reals(run->result, "/model/monitor", "m", &plan->body.monitor_point, 2, 0, 0);
  result_add_reals(run->result, "/final/temperature", "degC", at_points, grid->element_count,
                   rule->count, 0);
  result_add_reals(run->result, "/nodal/temperature", "degC", record->last.temperature,
                   grid->node_count, 0, 0);
  if (!record->last.excess_pressure)
    return TALIK_OK;
  double *excess; /* not carried on past the front */
  NEW(run->memory, excess, grid->node_count);
  for (int i = 0; i < grid->element_count * Q8_NODES; i++) {
    const material *laws = &plan->ground.materials[plan->flow.material_of[i / Q8_NODES]].laws;
    const int n = grid->elements[i / Q8_NODES][i % Q8_NODES];
    if (laws->thaw.consolidation > 0 && record->last.temperature[n] >= laws->freezing_point)
      excess[n] = record->last.excess_pressure[n];
  }
  result_add_reals(run->result, "/final/excess_pore_pressure", "kPa", excess, grid->node_count, 0,
                   0);
  result_add_reals(run->result, "/nodal/excess_pore_pressure", "kPa", excess, grid->node_count, 0,
                   0);
  return TALIK_OK;
}

static stability_settings date_settings(const slope_plan *plan) {
  stability_settings settings = plan->settings;
  settings.far_from_critical = slope_far_from_critical(plan);
  return settings;
}

static talik_status follow_stability(job *run, const slope_plan *plan, date_pool *pool,
                                     season_record *record, talik_error *error) {
  const stability_settings settings = date_settings(plan);
  dated_answers dates;
  mesh *with_fields;
  const talik_status status = dated_analyse(run->memory, pool, record, &settings,
                                            plan->required_factor, run->options, &dates, error);
  if (status == TALIK_BAD_INPUT && dates.failed_at >= 0)
    return error_place(status, error,
                       text_format(run->memory, "on %s",
                                   slope_date(run, plan, dates.snapshots[dates.failed_at].day)));
  TRY(status);
  const snapshot *worst = &record->snapshots[dates.worst];
  slope_plan as_built = *plan;
  as_built.ground = worst->stage->ground;
  TRY(add_dates(run, plan, record, &with_fields));
  TRY(slope_record(run, &as_built, &dates.answer));
  result_add_mesh(run->result, "/input_mesh", with_fields);
  TRY(slope_record_dates(run, plan, record, &dates));
  return record_heat(run, plan, record, worst);
}

static talik_status report_heat_alone(job *run, const slope_plan *plan,
                                      const season_record *record) {
  mesh *with_fields;
  TRY(add_dates(run, plan, record, &with_fields));
  if (record->is_complete)
    result_set_text(run->result, "outcome", "complete");
  if (!job_is_interrupted(run))
    text_add(&run->result->summary, "%s\n",
             record->is_complete
                 ? "Heat flow is complete."
                 : "Outcome: undecided. A time step of the heat flow did not converge.");
  TRY(record_temperature_alone(run, plan, record, with_fields));
  return record_heat(run, plan, record, &record->last);
}

talik_status slope_lay_heat_flow(job *run, slope_plan *plan, talik_error *error) {
  TRY(seasons_prepare(run->memory, &plan->seasons, &plan->ground, &plan->section, run->grid,
                      &plan->flow, error));
  plan->flow.heat.is_coarse = !plan->is_generated && !site_consolidates(&plan->ground) &&
                              seasons_outrun_mesh(&plan->seasons, &plan->ground, run->grid);
  TRY(model_outline(run->memory, &plan->ground, run->grid, &plan->body, error));
  return plan->has_stability ? supports_build(run->memory, &plan->ground, &plan->body, error)
                             : TALIK_OK;
}

static talik_status add_to_pool(void *pool, const snapshot *state) {
  return date_pool_add(pool, state);
}

static talik_status flow_once(arena *memory, job *run, const slope_plan *plan, double x,
                              date_pool **pool, season_record *record) {
  const stability_settings settings = date_settings(plan);
  if (plan->has_stability && !plan->is_creep)
    TRY(date_pool_open(memory, &settings, run->options, pool));
  return seasons_run(memory, &plan->seasons, &plan->flow, x, run->options,
                     (snapshot_taker){*pool ? add_to_pool : NULL, *pool}, record);
}

/* Only a run shows where the fronts go. If they leave the fine part of a generated mesh, it is
 * refined there, and the run repeated. */
static talik_status flow_heat(job *run, slope_plan *plan, date_pool **pool, season_record *record,
                              talik_error *error) {
  const double x = plan->body.monitor_point.x;
  arena *first;
  NEW_ARENA(run->memory, first);
  TRY(flow_once(first, run, plan, x, pool, record));
  if (plan->section.active_depth == 0 || !record->is_complete)
    return TALIK_OK;
  TRY(seasons_refine_mesh(run->memory, &plan->flow, plan->section.active_depth, record->extremes,
                          &run->grid, error));
  if (run->grid == plan->flow.heat.grid)
    return TALIK_OK;
  date_pool_close(*pool);
  *pool = NULL;
  arena_free(first);
  TRY(slope_lay_heat_flow(run, plan, error));
  return flow_once(run->memory, run, plan, x, pool, record);
}

static talik_status solve(job *run, slope_plan *plan, date_pool **pool, talik_error *error) {
  season_record record;
  const double start = seconds_now();
  TRY(flow_heat(run, plan, pool, &record, error));
  if (run->options->profile)
    result_set_number(run->result, "seconds_heat_flow", seconds_now() - start);
  TRY(slope_record_end_state(run, plan, &record));
  if (!plan->has_stability || !record.is_complete)
    return report_heat_alone(run, plan, &record);
  slope_caution_of_dates(run, plan, &record);
  if (!plan->is_creep)
    return follow_stability(run, plan, *pool, &record, error);
  TRY(slope_solve_creep(run, plan, &record, error));
  result_add_mesh(run->result, "/input_mesh", run->grid);
  return record_heat(run, plan, &record, &record.last);
}

talik_status slope_solve_over_time(job *run, const slope_plan *given, talik_error *error) {
  slope_plan *plan;
  date_pool *pool = NULL;
  NEW(run->memory, plan, 1);
  *plan = *given;
  const talik_status status = solve(run, plan, &pool, error);
  date_pool_close(pool);
  return status;
}
