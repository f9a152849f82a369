/* Cohesion is added to the skin, and outside the zone, until the governing slide is one that was
 * asked for. While the slide stays the same, its factor is linear in that cohesion. So a second
 * solve on the same mesh shows what the factor is without it. */
#include "analyses/stability/restriction.h"

#include "analyses/stability/answer.h"
#include "analyses/stability/proof_result.h"
#include "analyses/stability/slide.h"
#include "solvers/fem/laying.h"

enum { MOST_RAISES = 22, MOST_EASINGS = 4 };

/* The first cohesion is this share of the vertical stress at the least depth, or at a third of the
 * slope's height. It raises a shallow slide's factor by about a tenth. It grows slowly, since more
 * than is needed drives the slide deeper than was asked, where its factor is higher. */
static const double first_share = 0.04, raise_ratio = 1.5;

/* The slip surface is the middle of a band, so it may lie a little above the skin's bottom. */
static const double depth_slack = 0.95;

/* The second solve has this multiple of the added cohesion, and both are closed this tightly. */
static const double probe_ratio = 1.25, probe_tolerance = 1e-4;

typedef struct {
  job *run;
  const slope_plan *plan;
  slope_plan braced;
  stability_answer answer; /* of the braced ground */
  bool is_shallow, is_outside;
  talik_error *error;
} restricting;

static talik_status classify(restricting *work) {
  const site_bracing *asked = &work->plan->restriction;
  slide_size slide;
  work->is_shallow = work->is_outside = false;
  if (work->answer.verdict == OUTCOME_UNSTABLE && !work->answer.limit.mechanism) {
    work->is_shallow = asked->skin_depth > 0;
    work->is_outside = isfinite(asked->from);
  }
  if (!work->answer.limit.mechanism || work->answer.verdict == OUTCOME_UNDECIDED)
    return TALIK_OK;
  TRY(slide_measure(work->run->memory, &work->plan->ground, &work->answer.limit, &slide));
  work->is_outside = slide.centre.x < asked->from || slide.centre.x > asked->to;
  work->is_shallow = slide.depth < depth_slack * asked->skin_depth;
  return TALIK_OK;
}

static void raise_cohesion(restricting *work) {
  const model *body = &work->plan->body;
  site_bracing *bracing = &work->braced.ground.bracing;
  double weight = 1;
  for (int i = 0; i < model_point_count(body); i++)
    weight = fmax(weight, body->soils[i].unit_weight);
  const double height = body->grid->highest.y - body->grid->lowest.y;
  if (work->is_outside)
    bracing->outer_cohesion =
        fmax(raise_ratio * bracing->outer_cohesion, first_share * weight * height / 3);
  if (work->is_shallow)
    bracing->skin_cohesion =
        fmax(raise_ratio * bracing->skin_cohesion, first_share * weight * bracing->skin_depth);
}

static talik_status solve_on(const restricting *work, const site *ground, const mesh *grid,
                             const stability_settings *settings, stability_answer *answer) {
  job *run = work->run;
  talik_options options = *run->options;
  model *body;
  options.factors_only = true;
  NEW(run->memory, body, 1);
  TRY(model_build(run->memory, ground, work->plan->body.fields, grid, body, work->error));
  return stability_analyse(run->memory, ground, body, settings, &options, answer, work->error);
}

/* A cohesion that fails on the first mesh is not worth a refinement. */
static talik_status brace(restricting *work) {
  const stability_settings *settings = &work->braced.settings;
  stability_settings rough = *settings;
  rough.accuracy = 0;
  for (int raises = 0; raises < MOST_RAISES && (work->is_shallow || work->is_outside); raises++) {
    raise_cohesion(work);
    TRY(solve_on(work, &work->braced.ground, work->plan->body.grid, &rough, &work->answer));
    TRY(classify(work));
    if (work->is_shallow || work->is_outside || settings->accuracy == 0)
      continue;
    TRY(solve_on(work, &work->braced.ground, work->plan->body.grid, settings, &work->answer));
    TRY(classify(work));
  }
  return TALIK_OK;
}

/* The less cohesion the skin has, the nearer the slide is to the weakest of its kind. So as much
 * is taken back as still leaves such a slide on the refined mesh. */
static talik_status ease(restricting *work) {
  stability_settings fixed = work->braced.settings;
  fixed.accuracy = 0;
  for (int i = 0; i < MOST_EASINGS && work->braced.ground.bracing.skin_cohesion > 0; i++) {
    const limit_state *last = &work->answer.limit;
    restricting trial = *work;
    trial.braced.ground.bracing.skin_cohesion /= probe_ratio;
    TRY(solve_on(work, &trial.braced.ground, last->body->grid, &fixed, &trial.answer));
    TRY(classify(&trial));
    if (trial.is_shallow || trial.is_outside || trial.answer.verdict != OUTCOME_COLLAPSE)
      break;
    trial.answer.limit.refinement_count = last->refinement_count;
    trial.answer.limit.refinements = last->refinements;
    trial.answer.limit.estimated_error = last->estimated_error;
    *work = trial;
  }
  return TALIK_OK;
}

/* What the added cohesion gives to the factor of this slide; NaN if that cannot be found. */
static talik_status find_gain(const restricting *work, double *gain) {
  stability_settings settings = work->braced.settings;
  stability_answer own, more;
  site stronger = work->braced.ground;
  settings.accuracy = 0;
  settings.search.tolerance = probe_tolerance;
  stronger.bracing.skin_cohesion *= probe_ratio;
  stronger.bracing.outer_cohesion *= probe_ratio;
  TRY(solve_on(work, &work->braced.ground, work->answer.limit.body->grid, &settings, &own));
  TRY(solve_on(work, &stronger, work->answer.limit.body->grid, &settings, &more));
  *gain = (more.limit.factor.value - own.limit.factor.value) / (probe_ratio - 1);
  return TALIK_OK;
}

static const char *restriction_words(job *run, const site_bracing *asked) {
  text_buffer words = {.memory = run->memory};
  if (asked->skin_depth > 0)
    text_add(&words, "at least %g m deep%s", asked->skin_depth,
             isfinite(asked->from) ? " and " : "");
  if (isfinite(asked->from))
    text_add(&words, "centred between x = %.8g and %.8g", asked->from, asked->to);
  return text_of(&words);
}

static void record_unrestricted(job *run, const stability_answer *whole) {
  const bool is_decided = whole->verdict != OUTCOME_UNDECIDED && !job_is_interrupted(run);
  const bool is_proved = is_decided && slope_is_proved(whole);
  const bound *proved = whole->limit.bounds.bounds;
  result_set_number(run->result, "unrestricted_factor",
                    is_decided ? whole->limit.factor.value : NAN);
  result_set_number(run->result, "unrestricted_lower",
                    is_proved ? proved[BOUND_LOWER].factor : NAN);
  result_set_number(run->result, "unrestricted_upper",
                    is_proved ? proved[BOUND_UPPER].factor : NAN);
  if (is_decided && !isnan(whole->limit.factor.value))
    job_say(run, "unrestricted", "the weakest of all slides has %#.4g%s", whole->limit.factor.value,
            slope_proved_range(run, whole));
}

static talik_status record_braced(restricting *work, const stability_answer *whole) {
  job *run = work->run;
  const site_bracing *added = &work->braced.ground.bracing;
  const char *words = restriction_words(run, added);
  factor_bracket *factor = &work->answer.limit.factor;
  const double braced = factor->value;
  double gain = 0;
  if (work->answer.verdict == OUTCOME_COLLAPSE)
    TRY(find_gain(work, &gain));
  /* No slide is weaker than the weakest, which also stands in for a gain that was not found. */
  gain = fmax(0, fmin(isnan(gain) ? INFINITY : fmax(0, gain), braced - whole->limit.factor.value));
  TRY(stability_complete(run->memory, &work->braced.settings, run->options, &work->answer,
                         work->error));
  factor->value -= gain;
  factor->lower -= gain;
  factor->upper -= gain;
  factor->greatest_load -= factor->greatest_load > 0 ? gain : 0;
  work->answer.associated_factor -= gain;
  work->braced.qualifier = text_format(
      run->memory, "It is an estimate for slides that are %s; the weakest of all has %#.4g", words,
      whole->limit.factor.value);
  TRY(slope_record(run, &work->braced, &work->answer));
  result_set_number(run->result, "strengthened_factor", braced);
  job_say(run, "restricted", "the answer is for the weakest slide found that is %s", words);
  job_say(
      run, "",
      "it governs, at %#.4g, once the skin gains %.3g kPa of cohesion and the ground outside the "
      "zone %.3g kPa. The answer has their share taken off; the fields and refinements do not",
      braced, added->skin_cohesion, added->outer_cohesion);
  return TALIK_OK;
}

talik_status slope_solve_restricted(job *run, const slope_plan *plan, talik_error *error) {
  const site_bracing *asked = &plan->restriction;
  restricting work = {run, plan, *plan, .error = error};
  talik_options options = *run->options;
  options.factors_only = true;
  work.braced.ground.bracing = *asked;
  work.braced.settings.proves = false;
  TRY(stability_analyse(run->memory, &plan->ground, &plan->body, &plan->settings, &options,
                        &work.answer, error));
  stability_answer whole = work.answer;
  TRY(classify(&work));
  if (!work.is_shallow && !work.is_outside) {
    TRY(stability_complete(run->memory, &plan->settings, run->options, &whole, error));
    TRY(slope_record(run, plan, &whole));
    if (whole.verdict == OUTCOME_COLLAPSE)
      job_say(run, "restricted", "the weakest of all slides is already %s",
              restriction_words(run, asked));
  } else {
    TRY(brace(&work));
    if (work.is_shallow || work.is_outside || work.answer.verdict == OUTCOME_UNBOUNDED)
      return FAIL_INPUT(error,
                        "%s: no slide was found that is %s. The unrestricted factor is %.4g. Ask "
                        "for less depth or a wider zone, or make the model deeper",
                        node_place(run->memory, run->analysis), restriction_words(run, asked),
                        whole.limit.factor.value);
    TRY(ease(&work));
    TRY(record_braced(&work, &whole));
  }
  record_unrestricted(run, &whole);
  return TALIK_OK;
}
