#include "analyses/dates/date_verdict.h"

#include "analyses/dates/thaw_result.h"
#include "analyses/stability/floored.h"
#include "analyses/stability/proof_result.h"
#include "input/formats/proved_range.h"
#include "input/formats/requirement.h"

double slope_far_from_critical(const slope_plan *plan) {
  const double times_required = 3;
  return times_required * fmax(plan->required_factor, 1);
}

/* The first of so many dates that may be below the required factor, or -1. Without proofs the
 * estimates must do, and they err high. */
static int first_in_doubt(const slope_plan *plan, const dated_answers *found, int count) {
  for (int i = 0; i < count; i++)
    if (plan->settings.proves
            ? !(found->dates[i].floor >= plan->required_factor)
            : found->dates[i].factor.value < (1 + plan->settings.accuracy) * plan->required_factor)
      return i;
  return -1;
}

/* Says how far above their floors the factors lie. The worst date has warnings of its own. */
static talik_status record_floors(job *run, const slope_plan *plan, const season_record *record,
                                  const dated_answers *found) {
  const double rounding = 1e-9, slack = floor_slack(plan->settings.accuracy);
  const int count = record->snapshot_count;
  double *floors, widest = 0;
  int loosest = 0, loose = 0, far = 0;
  if (!plan->settings.proves)
    return TALIK_OK;
  NEW(run->memory, floors, count);
  for (int i = 0; i < count; i++) {
    const factor_bracket *factor = &found->dates[i].factor;
    floors[i] = found->dates[i].floor;
    const bool is_far = floors[i] >= slope_far_from_critical(plan);
    far += is_far && i != found->worst;
    if (is_far || i == found->worst || factor->verdict == OUTCOME_UNDECIDED ||
        factor->verdict == OUTCOME_UNSTABLE)
      continue;
    const double excess =
        floors[i] > 0 ? fmax(factor->value, factor->lower) / floors[i] - 1 : INFINITY;
    loose += excess > slack + rounding;
    loosest = excess > widest ? i : loosest;
    widest = fmax(widest, excess);
  }
  result_add_reals(run->result, "/dates/proven_lower", "1", floors, count, 0, 0);
  if (count == 1 || job_is_interrupted(run))
    return TALIK_OK;
  const char *known = proved_range_words(
      run->memory, (proved_range){found->dates[loosest].factor.value, floors[loosest], NAN});
  if (loose)
    result_warn(
        run->result,
        "the factors of %d of the %d dates may be more than %g%% too high. That of %s is %s. To "
        "prove a date in full, give it alone as analysis.dates",
        loose, count, 100 * slack, slope_date(run, plan, record->snapshots[loosest].day),
        known ? known : "not proved at all");
  else if (far == count - 1)
    job_say(run, "other dates", "each factor is proved to be above %g",
            slope_far_from_critical(plan));
  else if (widest > 0)
    job_say(run, "other dates", "each factor is proved to be at most %.1f%% too high%s",
            ceil(1000 * widest - rounding) / 10,
            far ? text_format(run->memory, ", or to be above %g", slope_far_from_critical(plan))
                : "");
  return TALIK_OK;
}

/* A factor above the required one is marginal if its error or its proof reaches below that. Without
 * an accuracy nothing is known of its error, which can pass a tenth. */
static const char *judge_requirement(const slope_plan *plan, const dated_answers *found,
                                     double front_error, bool has_unproved_date) {
  const factor_bracket *worst = &found->dates[found->worst].factor;
  const double proven = slope_proven(plan, &found->answer, BOUND_LOWER);
  const double error = fmax(found->answer.limit.estimated_error, 0) + front_error;
  const double least = isnan(proven) ? worst->value * (1 - error) : proven * (1 - front_error);
  if (worst->verdict == OUTCOME_UNDECIDED)
    return REQUIREMENT_UNDECIDED;
  if (least < plan->required_factor || has_unproved_date)
    return REQUIREMENT_MARGINAL;
  return plan->settings.accuracy > 0 ? REQUIREMENT_MET : REQUIREMENT_UNREFINED;
}

talik_status slope_record_dates(job *run, const slope_plan *plan, const season_record *record,
                                const dated_answers *found) {
  const int count = record->snapshot_count, worst = found->worst;
  double *values;
  int first_below = -1, undecided = 0;
  NEW(run->memory, values, count);
  for (int i = count - 1; i >= 0; i--) {
    const factor_bracket *factor = &found->dates[i].factor;
    values[i] = factor->value;
    undecided += factor->verdict == OUTCOME_UNDECIDED;
    first_below = fmin(values[i], factor->upper) < plan->required_factor ? i : first_below;
  }
  result_add_reals(run->result, "/dates/factor", "1", values, count, 0, 0);
  result_set_number(run->result, "required_factor", plan->required_factor);
  if (job_is_interrupted(run))
    return record_floors(run, plan, record, found);
  const char *worst_date = slope_date(run, plan, record->snapshots[worst].day);
  result_set_text(run->result, "worst_date", worst_date);
  result_set_number(run->result, "worst_day", record->snapshots[worst].day);
  result_set_number(run->result, "first_day_below",
                    first_below < 0 ? NAN : record->snapshots[first_below].day);
  job_say(run, "worst date", "%s, of %d; the factor and the fields are that date's", worst_date,
          count);
  TRY(record_floors(run, plan, record, found));
  const int doubtful = first_in_doubt(plan, found, first_below < 0 ? count : first_below);
  const char *doubted =
      doubtful < 0 ? NULL : slope_date(run, plan, record->snapshots[doubtful].day);
  const bool has_unproved_date = doubted && plan->settings.proves;
  if (first_below < 0) {
    result_set_number(run->result, "first_date_below", NAN);
    job_say(run, "required", "no date is below %g%s", plan->required_factor,
            slope_bounds_straddle(&found->answer, plan->required_factor)
                ? ", but the worst is not proved to be above it"
            : has_unproved_date
                ? text_format(run->memory, ", but %s is not proved to be above it", doubted)
                : "");
  } else {
    const char *date = slope_date(run, plan, record->snapshots[first_below].day);
    result_set_text(run->result, "first_date_below", date);
    const bool may_be_earlier = first_below == 0 && count > 1 && record->snapshots[0].day > 0;
    job_say(run, "required", "first below %g on %s%s", plan->required_factor, date,
            doubted          ? text_format(run->memory, ", or perhaps as early as %s", doubted)
            : may_be_earlier ? "; no earlier date was checked"
                             : "");
  }
  const double front_error =
      slope_record_front_error(run, record, &record->snapshots[worst], &found->answer);
  result_set_text(run->result, "requirement",
                  first_below >= 0
                      ? REQUIREMENT_MISSED
                      : judge_requirement(plan, found, front_error, has_unproved_date));
  if (site_consolidates(&plan->ground) && !plan->seasons.seeks_worst_date &&
      plan->seasons.duration > 0)
    job_say(run, "note",
            "a worse date may lie between those given; 'dates: worst' searches for it");
  if (undecided)
    result_warn(run->result, "%d of the %d dates are undecided and have no factor", undecided,
                count);
  return TALIK_OK;
}
