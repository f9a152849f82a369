#include "analyses/stability/restricted_result.h"

#include "input/formats/proved_range.h"

/* Without a lower bound, the weakest slide may be far weaker than the one that was found. */
static const char *at_most(const slope_plan *plan, const stability_answer *answer) {
  return plan->settings.accuracy > 0 && isnan(answer->weakest.lower) ? "at most " : "";
}

const char *restricted_qualifier(job *run, const slope_plan *plan, const stability_answer *answer) {
  if (!answer->weakest.is_set_aside)
    return NULL;
  return text_format(run->memory,
                     "It is an estimate for slides that are %s; the weakest of all has %s%#.4g",
                     restriction_words(run->memory, plan->settings.restriction),
                     at_most(plan, answer), answer->weakest.factor);
}

static void record_restricted(job *run, const slope_plan *plan, const stability_answer *answer) {
  const bool is_decided = answer->verdict != OUTCOME_UNDECIDED && !job_is_interrupted(run);
  const weakest_slide *weakest = &answer->weakest;
  const bool has_proof =
      is_decided && plan->settings.proves && !isnan(weakest->upper - weakest->lower);
  const proved_range range = {weakest->factor, has_proof ? weakest->lower : NAN,
                              has_proof ? weakest->upper : NAN};
  const char *words = restriction_words(run->memory, plan->settings.restriction);
  result_set_number(run->result, "unrestricted_factor", is_decided ? range.value : NAN);
  result_set_number(run->result, "unrestricted_lower", range.lower);
  result_set_number(run->result, "unrestricted_upper", range.upper);
  if (!is_decided || isnan(range.value))
    return;
  if (weakest->is_set_aside) {
    const site_strengthening *added = &answer->other.strengthened->strengthening;
    const double strengthened = answer->other.governing.bounds[BOUND_UPPER].factor;
    result_set_number(run->result, "strengthened_factor", strengthened);
    job_say(run, "restricted",
            "the answer is for the weakest slide found that is %s, at the true strengths", words);
    job_say(run, "",
            "it governs, at %#.4g, once the skin gains %.3g kPa of cohesion and the ground outside "
            "the zone %.3g kPa. Any stored stress and strain are that ground's",
            strengthened, added->skin_cohesion, added->outer_cohesion);
  } else if (answer->verdict == OUTCOME_COLLAPSE) {
    job_say(run, "restricted", "the weakest of all slides is already %s", words);
  }
  job_say(run, "unrestricted", "the weakest of all slides has %s%#.4g%s%s", at_most(plan, answer),
          range.value, has_proof ? ", " : "",
          has_proof ? proved_range_words(run->memory, range) : "");
  if (weakest->is_set_aside && *at_most(plan, answer))
    result_warn(run->result, "the weakest of all slides has no lower bound, and may be far weaker. "
                             "A run without 'min_depth' and 'zone' says why");
}

static talik_status record_deeper(job *run, const stability_answer *answer) {
  const restricted_slide *deeper = &answer->other;
  slip_surface slip;
  TRY(slip_surface_of_bound(run->memory, &deeper->mechanism, &slip));
  result_set_number(run->result, "deeper_factor", deeper->mechanism.factor);
  result_set_number(run->result, "deeper_depth", deeper->size.depth);
  if (slip.line.count)
    result_add_reals(run->result, "/slip_surface/deeper_points", "m", slip.line.points,
                     slip.line.count, 2, 0);
  job_say(run, "deeper slide",
          "one %.3g m deep, from x = %.1f to %.1f, has a factor of %#.4g; its mechanism is "
          "checked, but another as deep may be weaker",
          deeper->size.depth, deeper->size.from, deeper->size.to, deeper->mechanism.factor);
  return TALIK_OK;
}

talik_status slope_record_other_slide(job *run, const slope_plan *plan,
                                      const stability_answer *answer) {
  const slide_size *trivial = &answer->trivial;
  const bool has_deeper = answer->other.is_found && !is_restricted(plan->settings.restriction);
  if (is_restricted(plan->settings.restriction))
    record_restricted(run, plan, answer);
  if (answer->wanted_depth == 0 || job_is_interrupted(run))
    return TALIK_OK;
  result_warn(
      run->result,
      "the governing slide is trivial beside the slope: a shallow skin near (%.1f, %.1f), on "
      "ground %.3g m high. %sFor the factor of a slide of a given depth, set analysis.min_depth",
      trivial->centre.x, trivial->centre.y, trivial->relief,
      has_deeper ? text_format(run->memory, "A slide %.3g m deep has a factor of %#.4g. ",
                               answer->other.size.depth, answer->other.mechanism.factor)
                 : "");
  return has_deeper ? record_deeper(run, answer) : TALIK_OK;
}
