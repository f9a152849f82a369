#include "slope/dated.h"

#include "base/c_locale.h"
#include "fem/laying.h"
#include "flow/seepage.h"
#include "slope/worst_date.h"

#include <pthread.h>

typedef struct {
  season_record *record;
  stability_settings settings;
  const talik_options *options;
  talik_options each;
  pthread_t caller;
  pthread_mutex_t lock; /* over all below */
  dated_answers *found;
  arena *worst_memory; /* holds the worst date's answer */
  solver_counters counters;
  int next, done;
  talik_status status;
  talik_error *error;
} schedule;

static talik_status analyse_date(arena *memory, const schedule *plan, int date,
                                 stability_answer *answer, talik_error *error) {
  site_fields *fields;
  model *body;
  NEW(memory, fields, 1);
  NEW(memory, body, 1);
  const snapshot *state = &plan->record->snapshots[date];
  const building_stage *stage = state->stage;
  double *temperature, *excess = NULL;
  TRY(stage_values(memory, stage, state->temperature, &temperature));
  if (state->excess_pressure)
    TRY(stage_values(memory, stage, state->excess_pressure, &excess));
  TRY(site_fields_on_nodes(memory, stage->grid, temperature, excess, fields));
  TRY(seepage_add_field(memory, &stage->ground, stage->grid, (seepage_settings){0}, fields, error));
  TRY(model_build(memory, &stage->ground, fields, stage->grid, body, error));
  return stability_analyse(memory, &stage->ground, body, &plan->settings, &plan->each, answer,
                           error);
}

/* An undecided date counts by its lower bound, so it is the worst unless it is known not to be. */
static bool is_worst(const dated_answers *found, int date) {
  if (found->worst < 0)
    return true;
  const double lower = found->factors[date].lower, lowest = found->factors[found->worst].lower;
  return lower < lowest || (lower == lowest && date < found->worst);
}

static void add_work(schedule *plan, const stability_answer *answer) {
  plan->counters.newton_iterations += answer->limit.counters.newton_iterations;
  plan->counters.linear.factorizations += answer->limit.counters.linear.factorizations;
}

/* Returns the arena that is no longer needed. */
static arena *enter_date(schedule *plan, int date, const stability_answer *answer, arena *memory) {
  dated_answers *found = plan->found;
  found->factors[date] = answer->limit.factor;
  add_work(plan, answer);
  if (!is_worst(found, date))
    return memory;
  arena *former = plan->worst_memory;
  plan->worst_memory = memory;
  found->worst = date;
  found->answer = *answer;
  return former;
}

static void *work(void *context) {
  IN_C_LOCALE;
  schedule *plan = context;
  pthread_mutex_lock(&plan->lock);
  /* The first date is always taken, so that even an interrupted run has a model to store. */
  while (plan->next < plan->record->snapshot_count && plan->status == TALIK_OK &&
         (plan->next == 0 || !progress_is_interrupted(plan->options))) {
    const int date = plan->next++, done = plan->done;
    pthread_mutex_unlock(&plan->lock);
    if (pthread_equal(pthread_self(), plan->caller))
      progress_report(plan->options, "stability, dates", done, NAN);
    arena *memory = arena_create(NULL);
    stability_answer answer = {0};
    talik_error error;
    const talik_status status = arena_verdict(
        memory, memory ? analyse_date(memory, plan, date, &answer, &error) : TALIK_OUT_OF_MEMORY,
        &error);
    pthread_mutex_lock(&plan->lock);
    plan->done++;
    arena_free(status == TALIK_OK ? enter_date(plan, date, &answer, memory) : memory);
    if (status != TALIK_OK && date < plan->found->failed_at) {
      plan->found->failed_at = date;
      plan->status = status;
      *plan->error = error;
    }
  }
  pthread_mutex_unlock(&plan->lock);
  return NULL;
}

static void release_arena(void *memory) {
  arena_free(memory);
}

static talik_status work_on_all_cores(arena *memory, schedule *plan) {
  const int count = plan->record->snapshot_count - plan->next;
  const int allowed = plan->options->threads ? plan->options->threads : available_cores();
  const int threads = allowed < count ? allowed : count;
  pthread_t *helpers;
  int started = 0;
  NEW(memory, helpers, threads);
  while (started < threads - 1 && pthread_create(&helpers[started], NULL, work, plan) == 0)
    started++;
  work(plan);
  for (int i = 0; i < started; i++)
    pthread_join(helpers[i], NULL);
  return plan->status;
}

static talik_status search_dates(arena *memory, schedule *plan) {
  date_search search = {0};
  do {
    TRY(work_on_all_cores(memory, plan));
    if (plan->record->candidate_count && !progress_is_interrupted(plan->options))
      TRY(worst_date_propose(memory, plan->record, plan->found->worst, &search));
  } while (plan->next < plan->record->snapshot_count && !progress_is_interrupted(plan->options));
  worst_date_sort(plan->record, plan->found->factors, &plan->found->worst);
  return TALIK_OK;
}

/* Proves one date, and keeps its answer if it is the lowest that has been proved. */
static talik_status prove_date(arena *memory, schedule *plan, int date, int *lowest) {
  dated_answers *found = plan->found;
  stability_answer answer;
  arena *own;
  NEW_ARENA(memory, own);
  found->failed_at = date;
  TRY(analyse_date(own, plan, date, &answer, plan->error));
  found->factors[date] = answer.limit.factor;
  if (answer.limit.factor.verdict == OUTCOME_COLLAPSE)
    found->factors[date].lower = answer.limit.factor.value;
  add_work(plan, &answer);
  found->worst = *lowest;
  if (is_worst(found, date)) {
    *lowest = date;
    found->answer = answer;
  } else {
    arena_free(own);
  }
  return TALIK_OK;
}

/* The dates have estimates. A proof moves a factor a little, so it goes on with whichever date is
 * then the lowest, until that one is proved. */
static talik_status prove_worst(arena *memory, schedule *plan) {
  dated_answers *found = plan->found;
  int lowest = -1;
  plan->settings.proves = true;
  plan->each = *plan->options;
  plan->each.factors_only = true;
  while (found->worst != lowest) {
    TRY(prove_date(memory, plan, found->worst, &lowest));
    found->worst = lowest;
    for (int date = 0;
         date < plan->record->snapshot_count && !progress_is_interrupted(plan->options); date++)
      found->worst = is_worst(found, date) ? date : found->worst;
  }
  return TALIK_OK;
}

talik_status dated_analyse(arena *memory, season_record *record, const stability_settings *settings,
                           const talik_options *options, dated_answers *found, talik_error *error) {
  const int count = record->snapshot_count + record->candidate_count;
  *found = (dated_answers){.worst = -1, .failed_at = count};
  NEW(memory, found->factors, count);
  for (int date = 0; date < count; date++)
    found->factors[date] =
        (factor_bracket){.verdict = OUTCOME_UNDECIDED, .upper = INFINITY, .value = NAN};
  schedule plan = {.record = record,
                   .settings = *settings,
                   .options = options,
                   .each = {.threads = 1,
                            .vector_path = options->vector_path,
                            .factors_only = true,
                            .interrupt = options->interrupt},
                   .caller = pthread_self(),
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .found = found,
                   .error = error};
  if (settings->kind == STABILITY_STEPPING)
    plan.settings.kind = STABILITY_LIMIT_LOAD;
  plan.settings.proves = false;
  const talik_status status = search_dates(memory, &plan);
  TRY(arena_own(memory, release_arena, plan.worst_memory));
  TRY(status);
  if (settings->proves && !progress_is_interrupted(options))
    TRY(prove_worst(memory, &plan));
  solver_counters *counters = &found->answer.limit.counters;
  counters->newton_iterations = plan.counters.newton_iterations;
  counters->linear.factorizations = plan.counters.linear.factorizations;
  found->failed_at = found->worst;
  return stability_complete(memory, settings, options, &found->answer, error);
}
