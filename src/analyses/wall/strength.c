#include "analyses/wall/strength.h"

#include "input/keys/design_life.h"
#include "input/keys/read_creep.h"
#include "input/tables/read_table.h"

static void check_own_creep(job *run, wall_plan *plan, const node *at) {
  creep_laws *creep = &plan->creep;
  const double time = plan->duration * plan->time_factor;
  if (creep->count == 1 && isnan(plan->no_creep_limit))
    plan->no_creep_limit = creep->laws->no_creep_limit;
  else if (creep->count == 1 && isnan(creep->laws->no_creep_limit))
    creep->laws->no_creep_limit = plan->no_creep_limit;
  bool is_too_long = false, is_too_short = false;
  for (int i = 0; i < creep->count; i++) {
    const creep_law *own = &creep->laws[i];
    const double strength = creep_strength(own, creep->method, plan->duration);
    is_too_long |= time > 10 * own->longest_test;
    is_too_short |= strength > own->highest_stress;
    if (isnan(strength) && run->in.status == TALIK_OK)
      reader_fail(&run->in, at,
                  "the law gives no strength after %g days. Check it, or give a longer duration",
                  plan->duration);
  }
  if (is_too_long)
    reader_warn(&run->in, design_place(run, "duration"),
                "%g days is over ten times as long as the creep tests ran", time);
  if (is_too_short)
    reader_warn(&run->in, design_place(run, "duration"),
                "for so short a time the law gives a strength above every stress that was tested");
  if (creep->count != 1)
    return;
  const site_temperature *wall = &plan->ground.temperature;
  if (wall->kind == TEMPERATURE_UNIFORM &&
      wall->uniform > creep->laws->temperature + CREEP_LAW_REACH)
    reader_warn(&run->in, at, "the law is for %g °C, and the wall is warmer and so weaker",
                creep->laws->temperature);
  creep->laws->temperature = NAN; /* a wall's single law serves at any temperature */
}

law wall_read_strength(job *run, wall_plan *plan) {
  static const table_form form = {{QUANTITY_TEMPERATURE, QUANTITY_STRESS},
                                  {TEMPERATURE_NAMES, "|strength|unconfined_strength|ucs|"},
                                  true};
  reader *in = &run->in;
  node *at = run->analysis, *given = read_key(in, at, "strength"),
       *laws = read_key(in, at, "creep");
  const node *method = read_key(in, at, "creep_method");
  plan->duration =
      (laws ? design_required : design_optional)(run, at, "duration", QUANTITY_TIME, DURATIONS);
  plan->strength_factor =
      design_number(run, at, "strength_factor", QUANTITY_NUMBER, BETWEEN(1, 100), 1);
  plan->time_factor = design_number(run, at, "time_factor", QUANTITY_NUMBER, BETWEEN(1, 100), 1);
  plan->no_creep_limit = design_optional(run, at, "no_creep_limit", QUANTITY_STRESS, POSITIVE);
  if (given && laws)
    reader_fail(in, laws, "both 'strength' and 'creep' are given. Keep one");
  if (laws) {
    plan->creep = read_creep(in, read_creep_source(in, laws), (creep_form){.method = method});
    check_own_creep(run, plan, laws);
    return (law){.kind = LAW_ABSENT};
  }
  if (method)
    reader_warn(
        in, method,
        "this has no effect without a law under analysis.creep. A material's law takes 'method'");
  if (node_find(at, "time_factor") && !node_find(at, "duration"))
    reader_warn(in, node_find(at, "time_factor"), "this has no effect without a 'duration'");
  law strength = {.kind = LAW_CONSTANT, .place = node_place(run->memory, given ? given : at)};
  if (given && (given->kind != NODE_SCALAR || names_table_file(given->text))) {
    strength.points = read_function(in, given, &form);
    strength.kind = strength.points.count ? LAW_TABLE : LAW_CONSTANT;
  } else if (given || (!isnan(plan->no_creep_limit) && !node_find(run->root, "materials"))) {
    strength.constant = read_number(in, given, QUANTITY_STRESS, POSITIVE, plan->no_creep_limit);
  } else {
    strength.kind = LAW_ABSENT;
  }
  return strength;
}
