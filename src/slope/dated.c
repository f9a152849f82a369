#include "slope/dated.h"

#include "limit/proved.h"
#include "slope/date_pool.h"
#include "slope/worst_date.h"

typedef struct {
  season_record *record;
  stability_settings settings;
  const talik_options *options;
  talik_options each;
  dated_answers *found;
  arena *worst_memory; /* holds the worst date's answer */
  solver_counters counters;
  talik_error *error;
} schedule;

static talik_status analyse_date(arena *memory, void *context, int date, void **product,
                                 talik_error *error) {
  const schedule *plan = context;
  const snapshot *state = &plan->record->snapshots[date];
  stability_answer *answer;
  model *body;
  NEW(memory, answer, 1);
  *product = answer;
  TRY(date_model(memory, state, &body, error));
  return stability_analyse(memory, &state->stage->ground, body, &plan->settings, &plan->each,
                           answer, error);
}

/* An undecided date counts by its lower bound, so it is the worst unless it is known not to be. */
static bool is_worst(const dated_answers *found, int date) {
  if (found->worst < 0)
    return true;
  const double lower = found->dates[date].factor.lower,
               lowest = found->dates[found->worst].factor.lower;
  return lower < lowest || (lower == lowest && date < found->worst);
}

static void add_work(schedule *plan, const stability_answer *answer) {
  plan->counters.newton_iterations += answer->limit.counters.newton_iterations;
  plan->counters.linear.factorizations += answer->limit.counters.linear.factorizations;
}

static arena *enter_date(void *context, int date, void *product, arena *memory) {
  schedule *plan = context;
  const stability_answer *answer = product;
  dated_answers *found = plan->found;
  found->dates[date] = (dated_factor){answer->limit.factor, answer->limit.floor};
  add_work(plan, answer);
  if (!is_worst(found, date))
    return memory;
  arena *former = plan->worst_memory;
  plan->worst_memory = memory;
  found->worst = date;
  found->answer = *answer;
  return former;
}

static void release_arena(void *memory) {
  arena_free(memory);
}

static talik_status search_dates(arena *memory, schedule *plan) {
  date_pool pool = {"stability, dates", analyse_date, enter_date, plan,
                    .failed_at = plan->found->failed_at};
  date_search search = {0};
  do {
    pool.end = plan->record->snapshot_count;
    const talik_status status = date_pool_run(memory, &pool, plan->options, plan->error);
    plan->found->failed_at = pool.failed_at;
    TRY(status);
    if (plan->record->candidate_count && !progress_is_interrupted(plan->options))
      TRY(worst_date_propose(memory, plan->record, plan->found->worst, &search));
  } while (pool.next < plan->record->snapshot_count && !progress_is_interrupted(plan->options));
  worst_date_sort(plan->record, plan->found->dates, &plan->found->worst);
  return TALIK_OK;
}

/* Whether a new value would lift the date above another. */
static bool is_overtaken(const schedule *plan, int date, double value) {
  const dated_factor *dates = plan->found->dates;
  for (int other = 0; other < plan->record->snapshot_count; other++)
    if (other != date && dates[other].factor.lower >= dates[date].factor.lower &&
        dates[other].factor.lower < value)
      return true;
  return false;
}

/* Proves one date, and keeps its answer if it is the lowest that has been proved. */
static talik_status prove_date(arena *memory, schedule *plan, int date, int *lowest) {
  dated_answers *found = plan->found;
  dated_factor *entry = &found->dates[date];
  void *product;
  arena *own;
  NEW_ARENA(memory, own);
  found->failed_at = date;
  TRY(analyse_date(own, plan, date, &product, plan->error));
  stability_answer *answer = product;
  /* Among many dates that are nearly alike, each would otherwise be proved in turn. */
  if (is_overtaken(plan, date, answer->limit.factor.value))
    prefer_value(&answer->limit, stability_factor_kind(plan->settings.kind),
                 plan->settings.accuracy, entry->factor.value);
  *entry = (dated_factor){answer->limit.factor,
                          fmax(entry->floor, answer->limit.bounds.bounds[BOUND_LOWER].factor)};
  if (entry->factor.verdict == OUTCOME_COLLAPSE)
    entry->factor.lower = entry->factor.value;
  add_work(plan, answer);
  found->worst = *lowest;
  if (is_worst(found, date)) {
    *lowest = date;
    found->answer = *answer;
  } else {
    arena_free(own);
  }
  found->worst = *lowest;
  return TALIK_OK;
}

/* A proof moves a factor a little, so another date may then be the lowest. After that come the
 * dates whose floors are below the required factor, unless a proof has shown one to be so. */
static int next_to_prove(const schedule *plan, const bool *is_proved, double required) {
  dated_answers search = *plan->found;
  const int count = plan->record->snapshot_count;
  int doubtful = -1;
  for (int date = 0; date < count; date++)
    search.worst = is_worst(&search, date) ? date : search.worst;
  if (!is_proved[search.worst])
    return search.worst;
  for (int date = 0; date < count; date++) {
    if (search.dates[date].floor >= required)
      continue;
    if (is_proved[date])
      return -1;
    doubtful = date;
  }
  return doubtful;
}

static talik_status prove_worst(arena *memory, schedule *plan, double required) {
  bool *is_proved;
  NEW(memory, is_proved, plan->record->snapshot_count);
  plan->settings.proves = true;
  plan->each = *plan->options;
  plan->each.factors_only = true;
  for (int date = plan->found->worst, lowest = -1; date >= 0;) {
    TRY(prove_date(memory, plan, date, &lowest));
    is_proved[date] = true;
    date = progress_is_interrupted(plan->options) ? -1 : next_to_prove(plan, is_proved, required);
  }
  return TALIK_OK;
}

talik_status dated_analyse(arena *memory, season_record *record, const stability_settings *settings,
                           double required, const talik_options *options, dated_answers *found,
                           talik_error *error) {
  const int count = record->snapshot_count + record->candidate_count;
  *found = (dated_answers){.worst = -1, .failed_at = count};
  NEW(memory, found->dates, count);
  for (int date = 0; date < count; date++)
    found->dates[date] =
        (dated_factor){{.verdict = OUTCOME_UNDECIDED, .upper = INFINITY, .value = NAN}, NAN};
  schedule plan = {.record = record,
                   .settings = *settings,
                   .options = options,
                   .each = date_options(options),
                   .found = found,
                   .error = error};
  if (settings->kind == STABILITY_STEPPING)
    plan.settings.kind = STABILITY_LIMIT_LOAD;
  plan.settings.proves = false;
  plan.settings.has_floor = settings->proves;
  const talik_status status = search_dates(memory, &plan);
  TRY(arena_own(memory, release_arena, plan.worst_memory));
  TRY(status);
  if (settings->proves && !progress_is_interrupted(options))
    TRY(prove_worst(memory, &plan, required));
  solver_counters *counters = &found->answer.limit.counters;
  counters->newton_iterations = plan.counters.newton_iterations;
  counters->linear.factorizations = plan.counters.linear.factorizations;
  found->failed_at = found->worst;
  return stability_complete(memory, settings, options, &found->answer, error);
}
