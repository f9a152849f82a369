#include "slope/slope.h"

#include "fem/laying.h"
#include "flow/seepage.h"
#include "keys/read_drawing.h"
#include "keys/read_geometry.h"
#include "keys/read_seasons.h"
#include "keys/read_site.h"
#include "keys/read_works.h"
#include "mesh/cells.h"
#include "slope/cautions.h"
#include "slope/creep.h"
#include "slope/life.h"
#include "slope/placing.h"
#include "slope/restriction.h"
#include "slope/seepage_answer.h"
#include "slope/water_cautions.h"

enum { SEEPAGE_GROWTH = 4 };

static void read_kept_steps(reader *in, node *at, stepping_settings *settings) {
  if (!at)
    return;
  if (at->kind == NODE_MAP) {
    settings->keep_every = read_integer(in, read_required(in, at, "every"), 1, 1000000, 0);
    return;
  }
  if (!read_as(in, at, NODE_LIST, "load factors such as [1, 4], or {every: 10}"))
    return;
  double *factors = arena_array(in->memory, (size_t)at->count, sizeof *factors);
  for (; factors && settings->keep_count < at->count; settings->keep_count++)
    factors[settings->keep_count] =
        read_number(in, at->items[settings->keep_count], QUANTITY_NUMBER, POSITIVE, 1);
  settings->keep_at = factors;
}

static void read_stepping(job *run, stability_settings *settings) {
  reader *in = &run->in;
  node *const keys[] = {read_key(in, run->analysis, "increment"),
                        read_key(in, run->analysis, "max_settlement"),
                        read_key(in, run->analysis, "keep_steps")};
  stepping_settings *stepping = &settings->stepping;
  if (keys[0] && !text_equal(keys[0]->text, "adaptive"))
    stepping->increment = read_number(in, keys[0], QUANTITY_NUMBER, POSITIVE, 0);
  stepping->max_settlement = read_number(in, keys[1], QUANTITY_LENGTH, POSITIVE, 3);
  stepping->max_iterations = settings->search.max_iterations;
  read_kept_steps(in, keys[2], stepping);
  for (int i = 0; i < COUNT_OF(keys); i++)
    if (keys[i] && settings->kind != STABILITY_STEPPING)
      reader_warn(in, keys[i], "this has an effect only on gravity-stepping");
}

/* A geometry aims at 1% unless the case says how to mesh it. */
static void read_accuracy(job *run, const geometry *section, slope_plan *plan) {
  reader *in = &run->in;
  const node *given = read_key(in, run->analysis, "accuracy");
  const double usual = plan->is_generated && section->size == 0 ? 0.01 : 0;
  if (!given || !text_equal(given->text, "none"))
    plan->settings.accuracy = read_number(in, given, QUANTITY_NUMBER, BETWEEN(5e-4, 0.2), usual);
  const node *wanted = read_key(in, run->analysis, "proof");
  plan->settings.proves = read_flag(in, wanted, true) && plan->settings.accuracy > 0;
  if (wanted && plan->settings.accuracy == 0 && read_flag(in, wanted, false))
    reader_fail(in, wanted,
                "a proof needs an accuracy to close its bounds to. Add 'accuracy: 0.01'");
  plan->settings.max_elements =
      read_integer(in, read_key(in, run->analysis, "max_elements"), 1, MOST_ELEMENTS, 40000);
}

static void read_settings(job *run, slope_plan *plan) {
  reader *in = &run->in;
  stability_settings *settings = &plan->settings;
  const node *multiply = node_find(run->analysis, "multiply");
  int multiplied = 0;
  for (int kind = 0; kind < LOAD_KINDS; kind++)
    multiplied += !plan->ground.is_constant[kind];
  if (text_equal(run->type, "gravity-stepping"))
    settings->kind = STABILITY_STEPPING;
  else if (text_equal(run->type, "strength-reduction"))
    settings->kind = STABILITY_STRENGTH_REDUCTION;
  else if (!plan->ground.is_constant[LOAD_DISPLACEMENT])
    settings->kind = STABILITY_LIMIT_REACTION;
  if (multiply && settings->kind == STABILITY_STRENGTH_REDUCTION)
    reader_warn(in, multiply, "this has no effect on strength-reduction");
  else if (!plan->ground.is_constant[LOAD_DISPLACEMENT] && multiplied > 1)
    reader_fail(in, multiply,
                "a displacement cannot be multiplied together with loads. Name it alone");
  plan->ground.integration = read_integer(in, read_key(in, run->analysis, "integration"), 2, 3, 2);
  settings->search.tolerance =
      read_number(in, plan->is_creep ? NULL : read_key(in, run->analysis, "tolerance"),
                  QUANTITY_NUMBER, BETWEEN(1e-5, 0.1), 1e-3);
  settings->search.max_iterations =
      read_integer(in, read_key(in, run->analysis, "max_iterations"), 1, 10000, 100);
  read_stepping(run, settings);
}

static talik_status check_multiplied(job *run, const slope_plan *plan, talik_error *error) {
  bool any = plan->settings.kind == STABILITY_STRENGTH_REDUCTION;
  for (int kind = 0; kind < LOAD_KINDS; kind++)
    any = any || (plan->body.loads[kind] && !plan->body.is_constant[kind]);
  if (!any)
    reader_fail(&run->in, node_find(run->analysis, "multiply"),
                "the case has no such load. Name one that it has");
  return reader_verdict(&run->in, error);
}

static void read_heat_flow(job *run, slope_plan *plan) {
  plan->has_stability = !text_equal(run->type, "thermal");
  plan->has_heat_flow = !plan->has_stability || has_heat_flow(run->root);
  if (!plan->has_heat_flow) {
    refuse_placements(&run->in, node_find(run->root, "geometry"),
                      "a layer is placed in the course of heat flow. Give 'temperature' a "
                      "'surface' and a 'duration', or leave this out");
    return;
  }
  if (plan->is_creep)
    refuse_placements(&run->in, node_find(run->root, "geometry"),
                      "'type: creep' follows ground that is all there from the start. Run the "
                      "building first, and start from its result");
  if (plan->is_seepage)
    reader_fail(&run->in, node_find(run->root, "temperature"),
                "a seepage analysis takes one field of temperature, not heat flow. Run a stability "
                "analysis, or take a date of a thermal result with {nodal: DATE}");
  read_seasons(&run->in, run->root, &plan->ground, plan->has_stability, &plan->seasons);
  plan->required_factor = read_number(
      &run->in, read_key(&run->in, run->analysis, "required_factor"), QUANTITY_NUMBER, POSITIVE, 1);
}

static talik_status prepare_heat_flow(job *run, slope_plan *plan, talik_error *error) {
  TRY(model_outline(run->memory, &plan->ground, run->grid, &plan->body, error));
  if (plan->section.active_depth > 0)
    TRY(seasons_grade_mesh(run->memory, &plan->seasons, plan->section.active_depth,
                           plan->body.monitor_point.x, &run->grid, error));
  /* Faults in the heads are found now, and not after the heat flow. */
  TRY(seepage_add_field(run->memory, &plan->ground, run->grid, (seepage_settings){0},
                        &(site_fields){0}, error));
  return slope_lay_heat_flow(run, plan, error);
}

static talik_status prepare_model(job *run, slope_plan *plan, talik_error *error) {
  site_fields *fields;
  TRY(site_fields_of(run->memory, &plan->ground, run->grid, &fields, error));
  /* A slope needs only the pressures, which settle long before the discharge does. */
  const int most =
      plan->is_seepage ? plan->settings.max_elements : SEEPAGE_GROWTH * run->grid->element_count;
  TRY(seepage_add_field(run->memory, &plan->ground, run->grid,
                        (seepage_settings){plan->settings.accuracy, most}, fields, error));
  if (plan->is_seepage)
    return slope_seepage_model(run, plan, fields, error);
  return model_build(run->memory, &plan->ground, fields, run->grid, &plan->body, error);
}

talik_status slope_prepare(job *run, void **plan, talik_error *error) {
  reader *in = &run->in;
  slope_plan *slope;
  geometry section = {0};
  NEW(run->memory, slope, 1);
  *plan = slope;
  node *file = read_key(in, run->root, "mesh"), *drawn = read_key(in, run->root, "geometry");
  expand_drawings(in, run->root);
  TRY(reader_verdict(in, error));
  if (!file == !drawn)
    reader_fail(in, drawn ? drawn : run->root,
                "give either 'mesh' with a Gmsh file, or 'geometry'");
  run->grid = read_mesh(in, file);
  read_site(in, run->root, &slope->ground);
  slope_read_placing(run, slope);
  read_geometry(in, drawn, &slope->ground, &section);
  slope->is_generated = drawn != NULL;
  slope->ground.has_named_sides = drawn != NULL;
  slope->ground.is_on_bedrock |= section.is_on_bedrock;
  slope->is_creep = text_equal(run->type, "creep");
  slope->is_seepage = text_equal(run->type, "seepage");
  read_settings(run, slope);
  if (slope->is_creep)
    slope_read_creep_duration(run, slope);
  read_heat_flow(run, slope);
  read_accuracy(run, &section, slope);
  slope_read_restriction(run, slope);
  if (slope->is_creep)
    TRY(slope_read_creep(run, slope));
  else if (!slope->is_seepage)
    slope_read_life(run, slope);
  TRY(job_end_reading(run, error));
  if (drawn) {
    mesh *generated;
    const double reach = slope->has_heat_flow ? seasons_reach(&slope->seasons, &slope->ground) : 0;
    section.active_depth = isfinite(reach) ? reach : 0;
    if (section.active_depth > 0)
      section.start_depth = seasons_start_depth(&slope->seasons, &slope->ground, &section.surface);
    section.is_finely_layered = site_consolidates(&slope->ground) && !slope->seasons.is_seasonal;
    TRY(geometry_mesh(run->memory, &section, &generated, error));
    run->grid = generated;
  }
  slope_note_size(run);
  TRY(slope_place(run, slope, error));
  if (drawn && slope->ground.default_supports &&
      mesh_group_named(run->grid->curves, run->grid->curve_count, "underside"))
    reader_note(in, NULL, "all of the regions' underside rests on firm ground");
  if (slope->has_stability && !slope->is_creep && !slope->is_seepage)
    result_set_text(run->result, "main_output", slope_factor_key(slope->settings.kind));
  slope->section = section;
  if (slope->has_heat_flow)
    TRY(prepare_heat_flow(run, slope, error));
  else
    TRY(prepare_model(run, slope, error));
  TRY(slope_caution_of_water(run, slope));
  if (slope->is_seepage)
    return TALIK_OK;
  slope_caution_of_case(run, slope);
  if (slope->is_creep)
    return slope_check_creep(run, slope, error);
  return slope->has_heat_flow ? TALIK_OK : check_multiplied(run, slope, error);
}

talik_status slope_solve(job *run, void *plan, talik_error *error) {
  const slope_plan *slope = plan;
  stability_answer answer;
  if (slope->has_heat_flow)
    return slope_solve_over_time(run, slope, error);
  if (slope->is_creep)
    return slope_solve_creep(run, slope, NULL, error);
  if (slope->is_seepage) {
    slope_answer_seepage(run, slope);
    return slope_record_model(run, slope, &slope->body);
  }
  if (slope_is_restricted(slope))
    return slope_solve_restricted(run, slope, error);
  TRY(stability_analyse(run->memory, &slope->ground, &slope->body, &slope->settings, run->options,
                        &answer, error));
  return slope_record(run, slope, &answer);
}
