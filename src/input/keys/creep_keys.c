#include "input/keys/creep_keys.h"

enum { MOST_STEPS_ASKED = 100000 };

const char *creep_flow_obstacle(const material *laws) {
  const creep_laws *creep = &laws->creep;
  if (creep->count && creep->method != CREEP_POWER)
    return "the reciprocal line gives a strength but no strain. For movement, give the power "
           "law's 'coefficient' and exponents";
  for (int i = 0; i < creep->count; i++)
    if (creep->laws[i].stress_exponent < 1)
      return "movement needs a 'stress_exponent' of at least 1. Check it against the exponent of "
             "time";
  return NULL;
}

void creep_check_flow(job *run, const site *ground) {
  for (int m = 0; m < ground->material_count; m++) {
    const material *laws = &ground->materials[m].laws;
    if (creep_flow_obstacle(laws))
      reader_fail(&run->in, NULL, "%s: %s", laws->creep.place, creep_flow_obstacle(laws));
  }
}

creep_settings creep_read_steps(job *run, double duration) {
  reader *in = &run->in;
  node *at = run->analysis;
  creep_settings steps = {.duration = duration};
  steps.tolerance = read_number(in, read_key(in, at, "tolerance"), QUANTITY_NUMBER,
                                BETWEEN(1e-6, 0.1), USUAL_CREEP_TOLERANCE);
  steps.max_step =
      read_number(in, read_key(in, at, "max_step"), QUANTITY_TIME,
                  (value_range){duration / MOST_STEPS_ASKED, INFINITY, true, true}, INFINITY);
  steps.max_iterations = read_integer(in, read_key(in, at, "max_iterations"), 1, 10000, 40);
  return steps;
}

const char *movement_text(arena *memory, double metres) {
  return metres < 1 ? text_format(memory, "%.4g mm", 1000 * metres)
                    : text_format(memory, "%.4g m", metres);
}

static void note_unused_limits(job *run, const site *ground) {
  for (int m = 0; m < ground->material_count; m++) {
    const creep_laws *creep = &ground->materials[m].laws.creep;
    bool has_limit = false;
    for (int i = 0; i < creep->count; i++)
      has_limit = has_limit || !isnan(creep->laws[i].no_creep_limit);
    if (has_limit)
      job_say(run, "note",
              "'%s' moves by its power law below the no_creep_limit too, which errs high",
              ground->materials[m].surface);
  }
}

talik_status creep_record_path(job *run, const site *ground, const creep_history *history,
                               bool is_complete) {
  enum { DAY, MOVED, SPEED, REACTION, SERIES };
  static const char *const datasets[SERIES][2] = {{"/creep/day", "day"},
                                                  {"/creep/displacement", "m"},
                                                  {"/creep/velocity", "m/year"},
                                                  {"/creep/reaction", "kN/m"}};
  talik_result *result = run->result;
  const int count = history->length;
  const bool is_pushed = count > 0 && !isnan(history->path->reaction);
  double *series[SERIES];
  for (int s = 0; s < SERIES; s++)
    NEW(run->memory, series[s], count + 1);
  for (int i = 0; i < count; i++) {
    const creep_record *at = &history->path[i];
    series[DAY][i] = at->day;
    series[MOVED][i] = hypot(at->moved[0], at->moved[1]);
    series[SPEED][i] = at->speed * DAYS_PER_YEAR;
    series[REACTION][i] = at->reaction;
  }
  for (int s = 0; s < REACTION + is_pushed && count > 0; s++)
    result_add_reals(result, datasets[s][0], datasets[s][1], series[s], count, 0, 0);
  result_set_number(result, "creep_displacement", is_complete ? series[MOVED][count - 1] : NAN);
  result_set_number(result, "creep_velocity", is_complete ? series[SPEED][count - 1] : NAN);
  if (is_pushed)
    result_set_number(result, "reaction", is_complete ? series[REACTION][count - 1] : NAN);
  result_set_number(result, "failure_strain_day", history->failure_day);
  result_set_count(result, "creep_steps", count - (count > 0));
  note_unused_limits(run, ground);
  return TALIK_OK;
}
