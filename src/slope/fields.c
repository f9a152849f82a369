/* The datasets of a stability analysis. */
#include "fem/recovery.h"

#include "slope/actions.h"
#include "slope/bound_fields.h"
#include "slope/seepage_answer.h"
#include "slope/slip.h"
#include "slope/slope.h"

typedef struct {
  job *run;
  const model *body;
  const char *exact, *nodal; /* the groups for the values as computed, and for viewing */
} writer;

static const char *path_in(const writer *out, const char *group, const char *name) {
  return text_format(out->run->memory, "%s/%s", group, name);
}

/* ParaView warps a mesh only by vectors of three components. */
static talik_status add_vector(const writer *out, const char *name, const char *units,
                               double (*vector)[2]) {
  const int nodes = out->body->grid->node_count;
  double(*padded)[3];
  NEW(out->run->memory, padded, nodes);
  for (int n = 0; n < nodes; n++)
    COPY(padded[n], vector[n], 2);
  result_add_reals(out->run->result, path_in(out, out->exact, name), units, vector, nodes, 2, 0);
  result_add_reals(out->run->result, path_in(out, out->nodal, name), units, padded, nodes, 3, 0);
  return TALIK_OK;
}

static talik_status add_at_points(const writer *out, const char *name, const char *units,
                                  const double *values, int components) {
  static const char *const suffixes[COMPONENTS] = {"_xx", "_yy", "_zz", "_xy"};
  arena *memory = out->run->memory;
  const mesh *grid = out->body->grid;
  double *nodal;
  bool *is_sliver;
  TRY(find_slivers(memory, grid, &is_sliver));
  TRY(recover_at_nodes(memory, grid, &out->body->rule, is_sliver, components, values, &nodal));
  result_add_reals(out->run->result, path_in(out, out->exact, name), units, values,
                   grid->element_count, out->body->rule.count, components > 1 ? components : 0);
  for (int c = 0; c < components; c++)
    result_add_reals(
        out->run->result,
        text_format(memory, "%s/%s%s", out->nodal, name, components > 1 ? suffixes[c] : ""), units,
        nodal + c * grid->node_count, grid->node_count, 0, 0);
  return TALIK_OK;
}

static talik_status add_state(const writer *out, const state_fields *state) {
  TRY(add_vector(out, "displacement", "m", state->displacement));
  TRY(add_at_points(out, "equivalent_plastic_strain", "1", state->equivalent_plastic_strain, 1));
  TRY(add_at_points(out, "plastic_strain", "1", state->plastic_strain[0], COMPONENTS));
  return add_at_points(out, "stress", "kPa", state->stress[0], COMPONENTS);
}

talik_status slope_record_state(job *run, const model *body, const state_fields *state) {
  return add_state(&(writer){run, body, "/final", "/nodal"}, state);
}

talik_status slope_record_vector(job *run, const model *body, const char *name, const char *units,
                                 double (*vector)[2]) {
  return add_vector(&(writer){run, body, "/final", "/nodal"}, name, units, vector);
}

talik_status slope_record_points(job *run, const model *body, const char *name, const char *units,
                                 const double *values, int components) {
  return add_at_points(&(writer){run, body, "/final", "/nodal"}, name, units, values, components);
}

static talik_status add_history(writer out, const load_history *history) {
  job *run = out.run;
  double *factors, *settlements, *reactions, *kept_at;
  NEW(run->memory, reactions, history->length);
  NEW(run->memory, factors, history->length);
  NEW(run->memory, settlements, history->length);
  NEW(run->memory, kept_at, history->kept_count);
  for (int i = 0; i < history->length; i++) {
    factors[i] = history->path[i].load_factor;
    settlements[i] = history->path[i].settlement;
    reactions[i] = history->path[i].reaction;
  }
  result_add_reals(run->result, "/path/load_factor", "1", factors, history->length, 0, 0);
  result_add_reals(run->result, "/path/settlement", "m", settlements, history->length, 0, 0);
  if (out.body->loads[LOAD_DISPLACEMENT])
    result_add_reals(run->result, "/path/reaction", "kN/m", reactions, history->length, 0, 0);
  TRY(add_state(&out, &history->final));
  if (history->increment)
    TRY(add_vector(&out, "increment", "m", history->increment));
  for (int i = 0; i < history->kept_count; i++) {
    kept_at[i] = history->kept[i].load_factor;
    out.exact = text_format(run->memory, "/steps/%d", i);
    out.nodal = path_in(&out, out.exact, "nodal");
    TRY(add_state(&out, &history->kept[i]));
  }
  if (history->unkept_count)
    job_caution(run,
                "analysis.keep_steps: there is the memory for %d steps, so the last %d are not "
                "kept. Keep fewer steps",
                history->kept_count, history->unkept_count);
  if (history->kept_count)
    result_add_reals(run->result, "/steps/load_factor", "1", kept_at, history->kept_count, 0, 0);
  return TALIK_OK;
}

static talik_status add_refinements(job *run, const stability_answer *answer) {
  const int count = answer->limit.refinement_count;
  int *elements;
  double *factors, *errors;
  NEW(run->memory, elements, count);
  NEW(run->memory, factors, count);
  NEW(run->memory, errors, count);
  for (int i = 0; i < count; i++) {
    elements[i] = (int)answer->limit.refinements[i].elements;
    factors[i] = answer->limit.refinements[i].factor;
    errors[i] = answer->limit.refinements[i].estimated_error;
  }
  result_add_integers(run->result, "/refinement/elements", elements, count, 0);
  result_add_reals(run->result, "/refinement/factor", "1", factors, count, 0, 0);
  result_add_reals(run->result, "/refinement/estimated_error", "1", errors, count, 0, 0);
  return TALIK_OK;
}

talik_status slope_record_materials(job *run, const site *ground) {
  text_buffer names = {.memory = run->memory};
  double *freezing_points;
  NEW(run->memory, freezing_points, ground->material_count);
  for (int m = 0; m < ground->material_count; m++) {
    text_add(&names, "%s\n", ground->materials[m].surface);
    freezing_points[m] = ground->materials[m].laws.freezing_point;
  }
  result_add_document(run->result, "/model/materials", text_of(&names));
  result_add_reals(run->result, "/model/freezing_point", "degC", freezing_points,
                   ground->material_count, 0, 0);
  return TALIK_OK;
}

static talik_status add_excess_pressure(const writer *out, const site *ground) {
  const model *body = out->body;
  double *values;
  NEW(out->run->memory, values, model_point_count(body));
  for (int i = 0; i < model_point_count(body); i++) {
    const int element = i / body->rule.count;
    const material *laws = &ground->materials[body->material_of[element]].laws;
    const double share =
        laws->thaw.consolidation > 0 ? material_thawed_share(laws, body->temperature[i]) : 0;
    if (share > 0)
      values[i] = share * field_in_element(&body->fields->excess_pressure, body->grid, element,
                                           &body->rule.shape[i % body->rule.count]);
  }
  return add_at_points(out, "excess_pore_pressure", "kPa", values, 1);
}

static talik_status add_model(const writer *out, const slope_plan *plan) {
  const site *ground = &plan->ground;
  talik_result *result = out->run->result;
  const model *body = out->body;
  int *fixed;
  NEW(result->memory, fixed, 2 * body->grid->node_count);
  for (int k = 0; k < 2 * body->grid->node_count; k++)
    fixed[k] = body->fixed[k / 2][k % 2];
  mesh stored = *body->grid;
  mesh_field dated = {"temperature", body->nodal_temperature};
  if (plan->has_heat_flow && body->nodal_temperature) {
    stored.fields = &dated;
    stored.field_count = 1;
  }
  job_add_mesh(out->run, &stored);
  TRY(slope_record_materials(out->run, ground));
  result_add_integers(result, "/cell/material", body->material_of, body->grid->element_count, 0);
  result_add_integers(result, "/model/fixed", fixed, body->grid->node_count, 2);
  result_add_reals(result, "/model/monitor", "m", &body->monitor_point, 2, 0, 0);
  if (ground->water_table.count)
    result_add_reals(result, "/model/water_table", "m", ground->water_table.points,
                     ground->water_table.count, 2, 0);
  if (body->temperature)
    TRY(add_at_points(out, "temperature", "degC", body->temperature, 1));
  if (body->temperature && body->fields && body->fields->excess_pressure.kind != FIELD_NONE)
    TRY(add_excess_pressure(out, ground));
  return body->pore_pressure ? add_at_points(out, "pore_pressure", "kPa", body->pore_pressure, 1)
                             : TALIK_OK;
}

talik_status slope_record_model(job *run, const slope_plan *plan, const model *body) {
  TRY(add_model(&(writer){run, body, "/final", "/nodal"}, plan));
  TRY(slope_record_seepage(run, plan, body));
  return slope_record_actions(run, plan, body->grid);
}

talik_status slope_record_fields(job *run, const slope_plan *plan, const stability_answer *answer) {
  const writer out = {run, answer->limit.body, "/final", "/nodal"};
  TRY(slope_record_model(run, plan, answer->limit.body));
  if (answer->limit.body->grid != run->grid && !plan->is_generated && !plan->has_heat_flow)
    result_add_mesh(run->result, "/input_mesh", run->grid);
  if (answer->limit.refinement_count)
    TRY(add_refinements(run, answer));
  if (answer->verdict != OUTCOME_UNSTABLE)
    TRY(result_add_proof(run->result, &answer->limit.bounds,
                         stability_factor_kind(plan->settings.kind)));
  TRY(slope_record_slip(run, answer));
  if (answer->limit.mechanism) {
    TRY(add_vector(&out, "mechanism", "1", answer->limit.mechanism));
    TRY(add_at_points(&out, "mechanism_shear", "1/m", answer->limit.shear, 1));
  }
  return answer->history.length ? add_history(out, &answer->history) : TALIK_OK;
}
