#include "analyses/stability/proof_result.h"

#include "input/formats/proved_range.h"

/* Less than this share is rounding, and not worth a word. */
static const double negligible = 1e-7;

static double proven(const stability_answer *answer, bound_side side) {
  const proof *proved = &answer->limit.bounds;
  return proved->end == PROOF_NOT_TRIED || proved->step_count == 0 ||
                 answer->verdict == OUTCOME_UNSTABLE
             ? NAN
             : proved->bounds[side].factor;
}

bool slope_is_proved(const stability_answer *answer) {
  return !isnan(proven(answer, BOUND_LOWER) - proven(answer, BOUND_UPPER));
}

bool slope_bounds_straddle(const stability_answer *answer, double level) {
  return proven(answer, BOUND_LOWER) < level && proven(answer, BOUND_UPPER) >= level;
}

static proved_range range_of(const stability_answer *answer) {
  return (proved_range){answer->limit.factor.value, proven(answer, BOUND_LOWER),
                        proven(answer, BOUND_UPPER)};
}

const char *slope_proved_range(job *run, const stability_answer *answer) {
  if (!slope_is_proved(answer))
    return "";
  return text_format(run->memory, ", %s%s", proved_range_words(run->memory, range_of(answer)),
                     model_dilates_less(answer->limit.body) ? FOR_DAVIS : "");
}

void slope_record_bounds(job *run, const slope_plan *plan, const stability_answer *answer) {
  const bool is_whole = !job_is_interrupted(run);
  result_set_number(run->result, "proven_lower", is_whole ? proven(answer, BOUND_LOWER) : NAN);
  result_set_number(run->result, "proven_upper", is_whole ? proven(answer, BOUND_UPPER) : NAN);
  if (plan->settings.accuracy > 0 && model_dilates_less(answer->limit.body))
    result_set_number(run->result, "associated_factor", is_whole ? answer->associated_factor : NAN);
}

static const char *reason_of(const slope_plan *plan, const stability_answer *answer) {
  static const char *const reasons[] = {
      [PROOF_TOO_LARGE] =
          "the bounds would not meet within analysis.max_elements triangles. Raise it",
      [PROOF_STALLED] = "refinement no longer brought the bounds together. A larger "
                        "analysis.accuracy may be within reach",
      [PROOF_NO_FIELD] = "no stress field was found. If water or a quake pulls soil without "
                         "tensile strength out of a steep face, give that soil a little cohesion "
                         "and 'tension'. Otherwise raise analysis.max_elements",
      [PROOF_NO_MECHANISM] = "there is no mechanism, and so no upper bound",
      [PROOF_NO_STRENGTH] = "the ground falls, so there is no factor to prove",
      [PROOF_BARE_LOAD] = "a load ends on soil without cohesion, which has no strength at all at "
                          "that edge. Give the "
                          "soil under the load some cohesion, or load it through a stiff layer",
      [PROOF_CURVED] = "some elements are too curved to be cut into triangles. Give a finer mesh"};
  if (plan->ground.bracing.skin_cohesion > 0 || plan->ground.bracing.outer_cohesion > 0)
    return "a restricted factor is an estimate, and may be too high. The lower bound on all slides "
           "holds for it too";
  if (!plan->settings.proves)
    return "analysis.proof is false";
  const char *reason =
      reasons[answer->verdict == OUTCOME_UNSTABLE ? PROOF_NO_STRENGTH : answer->limit.bounds.end];
  return reason ? reason : "none was sought";
}

static void say_proof(job *run, const slope_plan *plan, const stability_answer *answer) {
  const proof *proved = &answer->limit.bounds;
  const double lower = proven(answer, BOUND_LOWER), upper = proven(answer, BOUND_UPPER);
  if (slope_is_proved(answer))
    job_say(run, "proof",
            "both bounds are checked, on %d and %d triangles; they lie within %.2g%% of the factor",
            proved->bounds[BOUND_LOWER].net.count, proved->bounds[BOUND_UPPER].net.count,
            100 * answer->limit.estimated_error);
  else if (!isnan(lower) || !isnan(upper))
    job_say(run, "proof", "only that the factor is %s: %s",
            proved_range_text(run->memory, range_of(answer)), reason_of(plan, answer));
  else
    job_say(run, "proof", "none: %s", reason_of(plan, answer));
  if (isnan(lower) && isnan(upper))
    return;
  if (proved->bulge > negligible * mesh_extent(answer->limit.body->grid))
    job_say(run, "",
            "it takes the mesh's curved sides as straight between their nodes, which moves them by "
            "up to %.2g m",
            proved->bulge);
  if (proved->weight_misfit > negligible)
    job_say(run, "",
            "it takes the unit weight as linear in each triangle, which is off by up to %.2g%%",
            100 * proved->weight_misfit);
}

static void say_mesh_factor(job *run, const limit_state *limit) {
  if (limit->factor.verdict != OUTCOME_COLLAPSE || limit->factor.value == limit->mesh_factor)
    return;
  job_say(run, "Q8 mesh", "%s, so the factor%s taken from the bounds",
          isnan(limit->mesh_factor)
              ? "it finds no factor of its own"
              : text_format(run->memory, "its own factor is %#.4g", limit->mesh_factor),
          limit->borrows_mechanism ? " and the mechanism are" : " is");
  if (limit->borrows_mechanism)
    job_say(run, "", "any stored stress and strain are the mesh's own, and may show another slide");
}

static void say_stated_load(job *run, const limit_state *limit) {
  const double lower = limit->stated_safety[BOUND_LOWER], upper = limit->stated_safety[BOUND_UPPER];
  if (!isnan(lower - upper) && limit->stated_is_doubtful)
    job_say(run, "as stated", "the factor of safety at a load factor of 1 is %s",
            proved_range_words(run->memory, (proved_range){NAN, lower, upper}));
  if (limit->stated_is_doubtful && limit->factor.lower >= 1)
    result_warn(run->result,
                "it is not proved that the ground stands at a load factor of 1, whatever it "
                "carries above that. Find its factor of safety with 'type: strength-reduction'");
}

void slope_say_bounds(job *run, const slope_plan *plan, const stability_answer *answer) {
  const limit_state *limit = &answer->limit;
  if (plan->settings.accuracy == 0)
    return;
  say_proof(run, plan, answer);
  if (!plan->settings.proves)
    return;
  say_mesh_factor(run, limit);
  say_stated_load(run, limit);
  if (limit->bounds.end == PROOF_CLOSED || answer->verdict == OUTCOME_UNSTABLE ||
      limit->bounds.end == PROOF_NO_MECHANISM)
    return;
  if (slope_is_proved(answer))
    result_warn(run->result, "the accuracy of %g%% was not reached, so trust only the bounds: %s",
                100 * plan->settings.accuracy, reason_of(plan, answer));
  else
    result_warn(run->result, "this answer is an estimate and is not proved: %s",
                reason_of(plan, answer));
}
