#include "analyses/wall/closure.h"

#include "input/keys/creep_keys.h"
#include "solvers/fem/laying.h"
#include "solvers/fem/recovery.h"

/* kPa. A wall that has only a creep law does not yield in the short term. */
static const double no_yield = 1e12;

void wall_read_closure(job *run, wall_plan *plan) {
  reader *in = &run->in;
  const node *given = read_key(in, run->analysis, "closure");
  const bool is_main = text_equal(run->type, "creep");
  const bool is_asked = is_main || read_flag(in, given, false);
  plan->closure = creep_read_steps(run, isnan(plan->duration) ? 0 : plan->duration);
  plan->closure.follows_largest = true;
  if (in->status != TALIK_OK)
    return;
  bool can_flow = wall_creeps(plan) && plan->kind != WALL_GIVEN_STRESS;
  if (is_asked && !can_flow)
    reader_fail(in, given ? given : run->analysis,
                "the closure needs a 'duration', a 'creep' law, and a ring or a mesh in place of "
                "'hoop_stress'. Give those");
  if (is_asked)
    creep_check_flow(run, &plan->ground);
  for (int m = 0; m < plan->ground.material_count; m++)
    can_flow = can_flow && !creep_flow_obstacle(&plan->ground.materials[m].laws);
  plan->finds_closure = is_asked || (can_flow && !given && !run->options->factors_only);
  static const char *const keys[] = {"tolerance", "max_step", "max_iterations"};
  for (int k = 0; k < COUNT_OF(keys); k++)
    if (node_find(run->analysis, keys[k]) && !is_asked && (given || !can_flow))
      reader_warn(in, node_find(run->analysis, keys[k]), "this has an effect only on the closure");
}

talik_status wall_lay_short_term(const wall_plan *plan, site *ground, model *body,
                                 talik_error *error) {
  arena *memory = plan->sheet.run->memory;
  *ground = plan->ground;
  NEW(memory, ground->materials, ground->material_count);
  COPY(ground->materials, plan->ground.materials, ground->material_count);
  for (int m = 0; m < ground->material_count; m++) {
    material *laws = &ground->materials[m].laws;
    laws->life = 0;
    if (material_lacks(laws, COHESION))
      laws->frozen[COHESION] =
          (law){.kind = LAW_CONSTANT, .place = laws->place, .constant = no_yield};
  }
  return model_build(memory, ground, plan->body.fields, plan->body.grid, body, error);
}

static talik_status add_fields(job *run, const model *body, const creep_history *history) {
  const mesh *grid = body->grid;
  double *nodal;
  TRY(recover_at_nodes(run->memory, grid, &body->rule, NULL, 1, history->equivalent_creep_strain,
                       &nodal));
  result_add_reals(run->result, "/final/creep_displacement", "m",
                   history->kept[history->kept_count - 1].moved, grid->node_count, 2, 0);
  result_add_reals(run->result, "/final/equivalent_creep_strain", "1",
                   history->equivalent_creep_strain, grid->element_count, body->rule.count, 0);
  result_add_reals(run->result, "/nodal/equivalent_creep_strain", "1", nodal, grid->node_count, 0,
                   0);
  return TALIK_OK;
}

talik_status wall_follow_closure(wall_plan *plan, talik_error *error) {
  job *run = plan->sheet.run;
  site ground;
  model body;
  creep_history history;
  TRY(wall_lay_short_term(plan, &ground, &body, error));
  TRY(creep_follow(run->memory, &ground, &body, &plan->closure, run->options, &history, error));
  const bool is_complete = history.end == CREEP_COMPLETE && !job_is_interrupted(run);
  const creep_record last = is_complete ? history.path[history.length - 1] : (creep_record){0};
  const double moved = is_complete ? last.moved[0] : NAN;
  SHEET_ROWS(&plan->sheet, "Closure by creep, by finite elements",
             {NULL, "largest movement in the duration", moved, QUANTITY_LENGTH},
             {NULL, "  over the inner radius", moved / plan->shaft.inner_radius, QUANTITY_NUMBER},
             {NULL, "  in a day, at the end", is_complete ? last.speed : NAN, QUANTITY_LENGTH},
             {NULL, "the failure strain is passed after", history.failure_day, QUANTITY_TIME});
  result_set_number(run->result, "duration", plan->duration);
  TRY(creep_record_path(run, &ground, &history, is_complete));
  if (history.end == CREEP_STALLED)
    result_warn(run->result, "the wall has no closure, since no equilibrium was found %s",
                history.length ? "on the way" : "under its loads: it collapses at once");
  return is_complete ? add_fields(run, &body, &history) : TALIK_OK;
}
