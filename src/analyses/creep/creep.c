#include "analyses/creep/creep.h"
#include "analyses/creep/creep_solve.h"
#include "analyses/dates/heat_flow.h"
#include "analyses/section/section.h"
#include "base/calendar.h"
#include "input/formats/short_form.h"
#include "input/keys/creep_keys.h"
#include "input/keys/design_life.h"
#include "input/keys/read_seasons.h"

/* The temperature is sampled monthly where there are seasons, and else this many times. */
enum { SAMPLES = 100, MOST_SAMPLES = 12000 };

/* The first interval is halved this often, since a start may be sudden. */
enum { EARLY_SAMPLES = 6 };

/* Comes before the heat flow is read, which then lasts as long unless it says otherwise. */
static void read_duration(job *run, creep_plan *plan) {
  reader *in = &run->in;
  node *temperature = node_find(run->root, "temperature");
  const bool is_heated = has_heat_flow(run->root);
  const node *given = (is_heated ? read_key : read_required)(in, run->analysis, "duration");
  plan->slope.duration = read_number(in, given, QUANTITY_TIME, DURATIONS, 0);
  if (plan->slope.duration == 0)
    return;
  life_note_bare_number(run, given, plan->slope.duration);
  plan->lends_duration = is_heated && !node_find(temperature, "duration");
  if (plan->lends_duration)
    node_put(run->memory, temperature, "duration", node_copy(run->memory, given));
}

static talik_status plan_samples(job *run, creep_plan *plan) {
  season_plan *seasons = &plan->slope.seasons;
  const double duration = plan->slope.duration;
  const double usual =
      fmin(duration / SAMPLES, seasons->is_seasonal ? DAYS_PER_YEAR / MONTHS : INFINITY);
  const double count = ceil(duration / fmin(usual, plan->steps.max_step) - 1e-6);
  if (count > MOST_SAMPLES) {
    reader_fail(&run->in, run->analysis,
                "following the temperature would take %.0f steps, and the limit is %d. Shorten the "
                "duration, or give the surface its mean temperature",
                count, MOST_SAMPLES);
    return TALIK_OK;
  }
  seasons->duration = duration;
  seasons->days = NULL;
  seasons->day_count = 0;
  seasons->covers_every_day = false;
  seasons->keeps_deepest_thaw = seasons->is_seasonal;
  APPEND(run->memory, seasons->days, seasons->day_count, 0);
  for (int k = EARLY_SAMPLES; k > 0; k--)
    APPEND(run->memory, seasons->days, seasons->day_count, ldexp(duration / count, -k));
  for (int i = 1; i <= (int)count; i++)
    APPEND(run->memory, seasons->days, seasons->day_count, duration * (i / count));
  return TALIK_OK;
}

static talik_status join_heat_flow(job *run, creep_plan *plan) {
  reader *in = &run->in;
  const double heated = plan->slope.seasons.duration;
  if (plan->lends_duration)
    node_remove(node_find(run->root, "temperature"), "duration");
  if (plan->slope.duration == 0 && heated == 0)
    read_required(in, run->analysis, "duration");
  else if (plan->slope.duration > heated * (1 + 1e-9))
    reader_fail(in, node_find(run->analysis, "duration"),
                "the heat flow ends after %s. Shorten this, or leave out temperature.duration",
                duration_text(run->memory, heated));
  plan->slope.duration = plan->steps.duration =
      plan->slope.duration > 0 ? plan->slope.duration : heated;
  return in->status == TALIK_OK ? plan_samples(run, plan) : TALIK_OK;
}

static talik_status read_inclinometers(job *run, creep_plan *plan) {
  node *given = read_key(&run->in, run->analysis, "inclinometer");
  short_form_expand_list(run->memory, given, 1);
  const bool is_list = given && given->kind == NODE_LIST;
  if (is_list && !read_list(&run->in, given, "[10, 25]"))
    return TALIK_OK;
  for (int i = 0; given && i < (is_list ? given->count : 1); i++)
    APPEND(run->memory, plan->inclinometers, plan->inclinometer_count,
           read_number(&run->in, is_list ? given->items[i] : given, QUANTITY_LENGTH, ANY_VALUE, 0));
  return TALIK_OK;
}

static void check_foreign_keys(job *run, creep_plan *plan) {
  static const char *const keys[] = {"dates", "required_factor", "multiply"};
  for (int k = 0; k < COUNT_OF(keys); k++)
    if (node_find(run->analysis, keys[k]))
      reader_fail(&run->in, read_key(&run->in, run->analysis, keys[k]),
                  "this belongs to a stability analysis, and 'creep' follows the stated loads "
                  "through the whole duration. Remove it");
  if (node_find(run->analysis, "proof") && plan->slope.settings.proves)
    reader_fail(
        &run->in, node_find(run->analysis, "proof"),
        "a movement has no proof. Remove this, or give the duration to a stability analysis");
  if (plan->slope.ground.kh != 0 || plan->slope.ground.kv != 0)
    reader_warn(&run->in, node_find(run->root, "seismic"),
                "'creep' holds this force for the whole duration, which no earthquake does. Check "
                "an earthquake with 'type: strength-reduction'");
  if (plan->slope.ground.integration != 2)
    reader_warn(&run->in, node_find(run->analysis, "integration"),
                "creep keeps the volume, on which 3×3 Gauss points would lock, so 2×2 are used");
  plan->slope.ground.integration = 2;
}

static talik_status read_keys(job *run, creep_plan *plan) {
  bool has_law = false;
  for (int m = 0; m < plan->slope.ground.material_count; m++)
    has_law = has_law || plan->slope.ground.materials[m].laws.creep.count > 0;
  if (!has_law && run->in.status == TALIK_OK)
    reader_fail(&run->in, node_find(run->root, "materials"),
                "no material has a creep law. Add one, such as 'creep: {coefficient: 2e-8, "
                "stress_exponent: 3, stress_unit: kPa, time_unit: year}'");
  creep_check_flow(run, &plan->slope.ground);
  life_check_temperature(run, &plan->slope.ground);
  check_foreign_keys(run, plan);
  plan->steps = creep_read_steps(run, plan->slope.duration);
  /* Each finer mesh repeats all the steps, and heat flow has many. */
  plan->accuracy = plan->slope.has_heat_flow && !node_find(run->analysis, "accuracy")
                       ? 0
                       : plan->slope.settings.accuracy;
  plan->slope.settings.kind = STABILITY_STRENGTH_REDUCTION;
  TRY(read_inclinometers(run, plan));
  return plan->slope.has_heat_flow ? join_heat_flow(run, plan) : TALIK_OK;
}

static talik_status check_on_mesh(job *run, const creep_plan *plan, talik_error *error) {
  const mesh *grid = run->grid;
  const model *body = &plan->slope.body;
  for (int i = 0; i < plan->inclinometer_count; i++) {
    const double x = plan->inclinometers[i];
    if (x < grid->lowest.x || x > grid->highest.x)
      reader_fail(&run->in, node_find(run->analysis, "inclinometer"),
                  "x = %.8g is beside the ground, which spans %.8g to %.8g. Give an x within it", x,
                  grid->lowest.x, grid->highest.x);
  }
  TRY(reader_verdict(&run->in, error));
  for (int i = 0; body->temperature && i < model_point_count(body); i++) {
    creep_law power;
    TRY(material_creep_at(
        &plan->slope.ground.materials[body->material_of[i / body->rule.count]].laws,
        body->temperature[i], &power, error));
  }
  return TALIK_OK;
}

talik_status creep_prepare(job *run, void **plan, talik_error *error) {
  creep_plan *own;
  NEW(run->memory, own, 1);
  *plan = own;
  read_duration(run, own);
  TRY(section_read(run, &own->slope, error));
  TRY(read_keys(run, own));
  TRY(section_lay(run, &own->slope, error));
  return check_on_mesh(run, own, error);
}

talik_status creep_solve(job *run, void *plan, talik_error *error) {
  creep_plan *own = plan;
  season_record record;
  if (!own->slope.has_heat_flow)
    return slope_solve_creep(run, own, NULL, error);
  TRY(heat_flow_run(run, &own->slope, NULL, &record, error));
  if (!record.is_complete)
    return heat_flow_record_alone(run, &own->slope, &record);
  TRY(slope_solve_creep(run, own, &record, error));
  result_add_mesh(run->result, "/input_mesh", run->grid);
  return heat_flow_record(run, &own->slope, &record, &record.last);
}
