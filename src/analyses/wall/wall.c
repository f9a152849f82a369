/* The calculation sheet of a frozen wall. */
#include "analyses/wall/wall.h"

#include "analyses/wall/closure.h"
#include "analyses/wall/fields.h"
#include "input/keys/design_life.h"

/* `stress` and `strength` are at the place where their ratio is least. `collapse` is the factor on
 * the loads at collapse, or NaN. */
static void say_factor(const wall_plan *plan, double largest, double stress, double strength,
                       double collapse) {
  const design_sheet *sheet = &plan->sheet;
  const double factor = strength / stress;
  if (collapse < 1 && !(factor < 1))
    sheet_outcome(sheet, "fails",
                  "The hoop stress is within the strength, but the section collapses at %.3g "
                  "times its loads",
                  collapse);
  else if (isnan(factor))
    sheet_outcome(sheet, "unbounded", "No part of the wall is in compression");
  else
    sheet_outcome(sheet, factor >= 1 ? "holds" : "fails",
                  "The wall's strength is %.3g times its hoop stress", factor);
  SHEET_ROWS(sheet, NULL, {"safety_factor", "factor of safety", factor, QUANTITY_NUMBER},
             {"hoop_stress", "largest hoop compression", largest, QUANTITY_STRESS},
             {NULL, "hoop compression where the factor is least",
              stress < largest * (1 - 1e-6) ? stress : NAN, QUANTITY_STRESS},
             {"strength", "unconfined strength there", strength, QUANTITY_STRESS},
             {NULL, "  under load for", wall_creeps(plan) ? plan->duration : NAN, QUANTITY_TIME},
             {NULL, "no-creep limit", plan->no_creep_limit, QUANTITY_STRESS},
             {"no_creep_factor", "  over the largest hoop compression",
              plan->no_creep_limit / largest, QUANTITY_NUMBER});
  if (largest > plan->no_creep_limit)
    result_warn(sheet->run->result,
                "the hoop stress exceeds the no-creep limit: the wall will creep");
}

static void say_thickness(const wall_plan *plan) {
  const design_sheet *sheet = &plan->sheet;
  const double radius = plan->shaft.inner_radius;
  const double load =
      (plan->shaft.pressure - plan->shaft.inner_pressure) / plan->mean_design_strength;
  const double shown = isnan(radius * load) ? NAN : 1;
  const double least =
      ring_collapse_thickness(&plan->shaft, plan->mean_design_strength, plan->mean_friction);
  const double domke = radius * thickness_by_domke(load),
               harris = radius * thickness_by_harris(load);
  const double klein = radius * thickness_by_klein(load, plan->mean_friction);
  SHEET_ROWS(
      sheet, "Thickness by the conventional formulas",
      {NULL, "mean temperature", shown * plan->temperature, QUANTITY_TEMPERATURE},
      {NULL, "factor on strength", shown * plan->strength_factor, QUANTITY_NUMBER},
      {NULL, "factor on time", wall_creeps(plan) ? shown * plan->time_factor : NAN,
       QUANTITY_NUMBER},
      {"design_strength", "design strength", shown * plan->mean_design_strength, QUANTITY_STRESS},
      {NULL, "net pressure over design strength", shown * load, QUANTITY_NUMBER},
      {"thickness_domke", "Domke", domke, QUANTITY_LENGTH},
      {"thickness_klein", "Klein", klein, QUANTITY_LENGTH},
      {"thickness_harris", "Harris (a shaft so designed was damaged)", harris, QUANTITY_LENGTH},
      {"thickness_collapse", "at which a ring of that strength collapses", least, QUANTITY_LENGTH});
  if (fmin(domke, fmin(klein, harris)) < least)
    text_add(&sheet->run->result->summary,
             "  A formula that gives less than that is unsafe at this pressure.\n");
  if (shown * plan->mean_friction > 30 + 1e-9)
    result_warn(sheet->run->result, "above a friction of 30°, Klein's second coefficient is "
                                    "negative, so his thickness is not to be trusted");
  if (shown * load > 1)
    result_warn(sheet->run->result, "the pressure exceeds the design strength, and the thickness "
                                    "formulas are not to be trusted so far");
}

static bool is_uniform_ring(const wall_plan *plan) {
  return wall_is_even_ring(plan) && plan->shaft.temperature.count == 0;
}

static void say_stress(const wall_plan *plan, const hoop_field *field, double collapse) {
  const design_sheet *sheet = &plan->sheet;
  const int n = field->weakest;
  const point at = n < 0 ? (point){NAN, NAN} : plan->body.grid->nodes[n];
  const bool is_even = wall_is_even_ring(plan);
  say_factor(plan, field->compression, n < 0 ? NAN : -field->nodal_hoop[n],
             n < 0 ? NAN : field->nodal_strength[n], collapse);
  SHEET_ROWS(sheet, "Elastic stress, by finite elements",
             {"critical_x",
              is_even ? "the factor is least at a radius of" : "the factor is least at x =",
              is_even ? hypot(at.x, at.y) : at.x, QUANTITY_LENGTH},
             {"critical_y", "  and y =", is_even ? NAN : at.y, QUANTITY_LENGTH},
             {"hoop_tension", "largest tension", field->tension, QUANTITY_STRESS},
             {"hoop_stress_lame", "hoop compression by the closed form",
              is_uniform_ring(plan) ? ring_lame_stress(&plan->shaft) : NAN, QUANTITY_STRESS});
  if (field->overshoot > 1.25)
    result_warn(sheet->run->result,
                "where the factor is least, the stress is %.0f%% above that inside the elements "
                "around it. Refine the mesh there, and round any sharp corner, where elastic "
                "stress has no limit",
                100 * (field->overshoot - 1));
  if (field->tension > 0.05 * field->compression)
    result_warn(sheet->run->result,
                "the wall carries up to %s of tension. Frozen soil is weaker in tension, and the "
                "factor of safety covers only compression",
                sheet_amount(sheet, field->tension, QUANTITY_STRESS));
}

static void say_collapse(const wall_plan *plan, const stability_answer *answer) {
  job *run = plan->sheet.run;
  const double factor = answer->limit.factor.value;
  const soil plastic = soil_associated(plan->body.soils[0]);
  double pressure = plan->shaft.pressure;
  for (int i = 0; i < plan->ground.surcharge_count && !plan->ground.is_constant[LOAD_SURCHARGE];
       i++)
    pressure = fmax(pressure, plan->ground.surcharges[i].pressure);
  result_set_count(run->result, "newton_iterations", answer->limit.counters.newton_iterations);
  result_set_count(run->result, "factorizations", answer->limit.counters.linear.factorizations);
  SHEET_ROWS(&plan->sheet, "Plastic collapse, by finite elements",
             {"limit_load_factor", "factor on the loads", factor, QUANTITY_NUMBER},
             {"estimated_error", "  its estimated relative error", answer->limit.estimated_error,
              QUANTITY_NUMBER},
             {"collapse_pressure", "collapse pressure", factor * pressure, QUANTITY_STRESS},
             {"collapse_pressure_exact", "  by the closed form",
              is_uniform_ring(plan)
                  ? ring_collapse_pressure(&plan->shaft, unconfined_strength_of(&plastic),
                                           plastic.friction)
                  : NAN,
              QUANTITY_STRESS});
  result_set_number(run->result, "proven_lower", NAN);
  result_set_number(run->result, "proven_upper", NAN);
  if (plan->collapse.accuracy > 0)
    job_say(run, "proof", "none: strict bounds need straight sides, and a wall's are curved");
  if (answer->verdict == OUTCOME_UNDECIDED)
    result_warn(run->result, "the factor at collapse is undecided, between %.4g and %.4g",
                answer->limit.factor.lower, answer->limit.factor.upper);
  else if (answer->limit.factor.least_load > 0)
    result_warn(run->result, "the wall collapses under the constant loads alone%s",
                answer->verdict == OUTCOME_UNSTABLE ? ", and under its loads as stated" : "");
  else if (answer->verdict == OUTCOME_UNBOUNDED)
    result_warn(run->result, "no multiple of the loads was found at which the wall collapses");
  else if (answer->limit.factor.is_locked)
    result_warn(run->result,
                "the elements lock, so the factor at collapse is too high. Refine the mesh");
  else if (answer->limit.estimated_error > plan->collapse.accuracy)
    result_warn(run->result, "the factor at collapse did not reach the accuracy asked for");
}

/* Only a wall that has a strength beside its creep law has this factor. */
static talik_status say_short_term(const wall_plan *plan, talik_error *error) {
  job *run = plan->sheet.run;
  material laws = plan->ground.materials[plan->material].laws;
  double factor = NAN;
  if (!wall_creeps(plan) || material_lacks(&laws, COHESION))
    return TALIK_OK;
  if (plan->kind == WALL_GIVEN_STRESS) {
    soil wall;
    laws.life = 0;
    TRY(material_at(run->memory, &laws, plan->temperature, &wall, error));
    factor = unconfined_strength_of(&wall) / plan->given_stress;
  } else {
    site ground;
    model body;
    hoop_field field;
    TRY(wall_lay_short_term(plan, &ground, &body, error));
    TRY(hoop_solve(run->memory, &ground, &body, plan->material, plan->kind == WALL_RING,
                   run->options, &field, error));
    if (field.weakest >= 0)
      factor = field.nodal_strength[field.weakest] / -field.nodal_hoop[field.weakest];
  }
  SHEET_ROWS(&plan->sheet, "In the short term",
             {"short_term_factor", "factor of safety without creep", factor, QUANTITY_NUMBER});
  return TALIK_OK;
}

static void say_life(const wall_plan *plan, const model *body) {
  job *run = plan->sheet.run;
  if (isnan(plan->duration))
    life_note_short_term(run, &plan->ground, body);
  else if (plan->creep.count || life_check_laws(run, &plan->ground, body, plan->duration,
                                                "it keeps its short-term strength"))
    result_set_text(run->result, "strength_term", "long");
  if (wall_creeps(plan) && plan->creep.count == 0)
    life_check_stresses(run, &plan->ground, body);
}

talik_status wall_solve(job *run, void *plan, talik_error *error) {
  wall_plan *wall = plan;
  result_set_number(run->result, "collapse_pressure", NAN);
  if (wall->kind == WALL_GIVEN_STRESS) {
    say_factor(wall, wall->given_stress, wall->given_stress, wall->mean_strength, NAN);
    say_life(wall, NULL);
    TRY(say_short_term(wall, error));
    say_thickness(wall);
    return wall_draw(wall, NULL);
  }
  hoop_field field;
  TRY(hoop_solve(run->memory, &wall->ground, &wall->body, wall->material, wall->kind == WALL_RING,
                 run->options, &field, error));
  if (field.tension > field.compression)
    return FAIL_INPUT(error,
                      "%s: the wall carries more tension, %.4g kPa, than compression, and the "
                      "method is for a wall in compression. Check the supports and the loads: a "
                      "positive pressure pushes on the wall",
                      node_place(run->memory, run->analysis), field.tension);
  stability_answer answer = {.limit.factor.value = NAN};
  talik_options options = *run->options;
  options.factors_only = true;
  if (wall->finds_collapse)
    TRY(stability_analyse(run->memory, &wall->ground, &wall->body, &wall->collapse, &options,
                          &answer, error));
  say_stress(wall, &field, answer.limit.factor.value);
  say_life(wall, &wall->body);
  TRY(say_short_term(wall, error));
  if (wall->finds_collapse && !job_is_interrupted(run))
    say_collapse(wall, &answer);
  if (wall->finds_closure && !job_is_interrupted(run))
    TRY(wall_follow_closure(wall, error));
  say_thickness(wall);
  TRY(wall_record_fields(wall, &field));
  return wall_draw(wall, &field);
}
