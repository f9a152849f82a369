#include "analyses/stability/life.h"

#include "base/calendar.h"
#include "input/keys/design_life.h"
#include "solvers/fem/laying.h"

/* The factor is also found at these multiples of the duration. */
static const double curve_times[] = {1e-4, 1e-3, 1e-2, 0.1, 1, 10};

/* At best, of the other points of that curve. */
static const double curve_accuracy = 0.03;

void slope_read_life(job *run, slope_plan *plan) {
  const node *given = read_key(&run->in, run->analysis, "duration");
  if (given && !plan->has_stability) {
    reader_fail(&run->in, given,
                "this is a design life, which 'thermal' has no use for. Give the length of the "
                "heat flow under 'temperature'");
    return;
  }
  plan->duration = read_number(&run->in, given, QUANTITY_TIME, DURATIONS, 0);
  if (plan->duration == 0)
    return;
  life_apply(run, &plan->ground, plan->duration);
  life_note_bare_number(run, given, plan->duration);
}

typedef struct {
  job *run;
  const slope_plan *plan;
  const stability_answer *answer;
  arena *scratch;
  site ground; /* a copy, whose life may change */
} side_solves;

static talik_status lay_for(side_solves *side, arena *memory, double life, const mesh *grid,
                            model **body) {
  talik_error ignored;
  for (int m = 0; m < side->ground.material_count; m++)
    side->ground.materials[m].laws.life = life;
  NEW(memory, *body, 1);
  return model_build(memory, &side->ground, side->answer->limit.body->fields, grid, *body,
                     &ignored);
}

static double factor_in(const stability_answer *answer) {
  return answer->verdict == OUTCOME_UNDECIDED ? NAN : answer->limit.factor.value;
}

/* A life for which the laws do not hold has no factor. */
static talik_status factor_for(side_solves *side, double life, const mesh *grid,
                               stability_settings settings, double *factor) {
  arena *memory;
  model *body;
  stability_answer found;
  talik_error ignored;
  NEW_ARENA(side->scratch, memory);
  talik_status status = lay_for(side, memory, life, grid, &body);
  if (status == TALIK_OK)
    status = stability_factor(memory, &side->ground, body, settings, side->run->options, &found,
                              &ignored);
  *factor = status == TALIK_OK ? factor_in(&found) : NAN;
  arena_free(memory);
  return status == TALIK_BAD_INPUT ? TALIK_OK : status;
}

static talik_status find_short_term(side_solves *side, double *factor) {
  const model *lasting = side->answer->limit.first_body;
  model *body;
  bool is_same = true;
  TRY(lay_for(side, side->scratch, 0, lasting->grid, &body));
  for (int i = 0; i < model_point_count(body); i++)
    is_same = is_same && soil_equal(&body->soils[i], &lasting->soils[i]);
  *factor = factor_in(side->answer);
  return is_same ? TALIK_OK
                 : factor_for(side, 0, side->answer->limit.first_body->grid, side->plan->settings,
                              factor);
}

static talik_status add_curve(side_solves *side, double short_term) {
  enum { COUNT = COUNT_OF(curve_times) };
  job *run = side->run;
  stability_settings settings = side->plan->settings;
  double *days, *factors;
  const double own = factor_in(side->answer);
  settings.accuracy = settings.accuracy > 0 ? fmax(settings.accuracy, curve_accuracy) : 0;
  NEW(run->memory, days, COUNT);
  NEW(run->memory, factors, COUNT);
  for (int i = 0; i < COUNT && !job_is_interrupted(run); i++) {
    days[i] = curve_times[i] * side->plan->duration;
    factors[i] = own;
    if (curve_times[i] != 1)
      TRY(factor_for(side, days[i], side->answer->limit.first_body->grid, settings, &factors[i]));
    /* No factor rises with time, so the closer ones limit the rough ones. */
    if (factors[i] > short_term)
      factors[i] = short_term;
    if ((factors[i] - own) * (curve_times[i] - 1) > 0)
      factors[i] = own;
  }
  if (job_is_interrupted(run))
    return TALIK_OK;
  result_add_reals(run->result, "/life/day", "day", days, COUNT, 0, 0);
  result_add_reals(run->result, "/life/factor", "1", factors, COUNT, 0, 0);
  return TALIK_OK;
}

static talik_status compare_with_short_term(side_solves *side) {
  job *run = side->run;
  const site *ground = &side->plan->ground;
  double short_term;
  NEW(side->scratch, side->ground.materials, ground->material_count);
  COPY(side->ground.materials, ground->materials, ground->material_count);
  TRY(find_short_term(side, &short_term));
  result_set_number(run->result, "short_term_factor", short_term);
  if (isfinite(short_term))
    job_say(run, "short term", "%#.4g without creep; no proof of it is stored", short_term);
  return run->options->factors_only ? TALIK_OK : add_curve(side, short_term);
}

talik_status slope_record_life(job *run, const slope_plan *plan, const stability_answer *answer) {
  const model *body = answer->limit.body;
  if (plan->duration == 0) {
    life_note_short_term(run, &plan->ground, body);
    return TALIK_OK;
  }
  result_set_number(run->result, "duration", plan->duration);
  result_set_number(run->result, "short_term_factor", factor_in(answer));
  if (!life_check_laws(run, &plan->ground, body, plan->duration,
                       "it keeps its short-term strength"))
    return TALIK_OK;
  life_check_stresses(run, &plan->ground, body);
  result_set_text(run->result, "strength_term", "long");
  job_say(run, "duration", "%s: the answer is for the strength that creep leaves after that time",
          duration_text(run->memory, plan->duration));
  result_set_number(run->result, "short_term_factor", NAN);
  if (job_is_interrupted(run) || answer->verdict == OUTCOME_UNDECIDED)
    return TALIK_OK;
  side_solves side = {run, plan, answer, .ground = plan->ground};
  NEW_ARENA(run->memory, side.scratch);
  const talik_status status = compare_with_short_term(&side);
  arena_free(side.scratch);
  return status;
}
