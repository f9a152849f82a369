#include "analyses/dates/dated.h"

typedef struct {
  arena *memory;
  const stability_settings *settings;
  talik_options options;
  dated_answers *found;
  bool *is_proved; /* [date] */
  int lowest;      /* of those; -1 before the first */
  talik_error *error;
} prover;

static talik_status search_dates(arena *memory, date_pool *pool, season_record *record,
                                 const talik_options *options, dated_answers *found,
                                 talik_error *error) {
  date_search search = {0};
  TRY(date_pool_finish(pool, found, error));
  COPY(record->snapshots, found->snapshots, found->count);
  while (record->candidate_count && !progress_is_interrupted(options)) {
    TRY(worst_date_propose(memory, record, found->worst, &search));
    if (record->snapshot_count == found->count)
      break;
    for (int date = found->count; date < record->snapshot_count; date++)
      TRY(date_pool_add(pool, &record->snapshots[date]));
    TRY(date_pool_finish(pool, found, error));
  }
  date_pool_close(pool);
  worst_date_sort(record, found->dates, &found->worst);
  found->snapshots = record->snapshots;
  return TALIK_OK;
}

/* Keeps the date's answer if it is the lowest that has been proved. */
static talik_status prove_date(prover *plan, int date) {
  dated_answers *found = plan->found;
  dated_factor *entry = &found->dates[date];
  stability_answer answer;
  arena *own;
  NEW_ARENA(plan->memory, own);
  found->failed_at = date;
  TRY(date_analyse(own, &found->snapshots[date], *plan->settings, &plan->options, &answer,
                   plan->error));
  const double floor = entry->floor;
  *entry = dated_factor_of(&answer);
  /* The earlier floor holds for the pressures of a coarser seepage. */
  if (!answer.limit.stated_is_doubtful && !answer.limit.body->fields->flow)
    entry->floor = fmax(entry->floor, floor);
  plan->is_proved[date] = true;
  dates_add_work(found, &answer);
  found->worst = plan->lowest;
  if (date_is_worse(found, date)) {
    found->worst = plan->lowest = date;
    found->answer = answer;
  } else {
    arena_free(own);
  }
  return TALIK_OK;
}

/* A proof moves a factor a little, so another date may then lie below its bounds. After that come
 * the dates whose floors are below the required factor, unless a proof has left one there. */
static int next_to_prove(const prover *plan, double required) {
  dated_answers search = *plan->found;
  int doubtful = -1;
  for (int date = 0; date < search.count; date++)
    search.worst = date_is_worse(&search, date) ? date : search.worst;
  if (!plan->is_proved[search.worst] &&
      !(search.dates[search.worst].factor.value >= plan->found->answer.limit.factor.lower))
    return search.worst;
  for (int date = 0; date < search.count; date++) {
    if (!plan->settings->proves || search.dates[date].floor >= required)
      continue;
    if (plan->is_proved[date])
      return -1;
    doubtful = date;
  }
  return doubtful;
}

talik_status dated_analyse(arena *memory, date_pool *pool, season_record *record,
                           const stability_settings *settings, double required,
                           const talik_options *options, dated_answers *found, talik_error *error) {
  prover plan = {memory, settings, *options, found, .lowest = -1, .error = error};
  plan.options.factors_only = true;
  TRY(search_dates(memory, pool, record, options, found, error));
  NEW(memory, plan.is_proved, found->count);
  for (int date = settings->accuracy > 0 && !is_restricted(settings->restriction) ? found->worst
                                                                                  : -1;
       date >= 0 && !progress_is_interrupted(options); date = next_to_prove(&plan, required))
    TRY(prove_date(&plan, date));
  solver_counters *counters = &found->answer.limit.counters;
  counters->newton_iterations = found->work.newton_iterations;
  counters->linear.factorizations = found->work.linear.factorizations;
  found->failed_at = found->worst;
  return stability_complete(memory, settings, options, &found->answer, error);
}
