#include "analyses/dates/date_pool.h"

#include "base/c_locale.h"
#include "base/machine.h"
#include "base/progress.h"
#include "solvers/fem/laying.h"
#include "solvers/water/seepage.h"

#include <pthread.h>

struct date_pool {
  arena *memory;
  stability_settings settings;
  const talik_options *options;
  talik_options each;
  pthread_t *helpers;
  int helper_count, most_helpers;
  pthread_mutex_t lock; /* over all below */
  pthread_cond_t changed;
  dated_answers found;
  arena *worst_memory; /* holds the worst date's answer */
  int next, done;
  bool is_closed;
  talik_status status;
  talik_error error;
};

talik_status date_analyse(arena *memory, const snapshot *state, stability_settings settings,
                          const talik_options *options, stability_answer *answer,
                          talik_error *error) {
  const building_stage *stage = state->stage;
  site_fields *fields;
  model *body;
  double *temperature, *excess = NULL;
  NEW(memory, fields, 1);
  NEW(memory, body, 1);
  TRY(stage_values(memory, stage, state->temperature, &temperature));
  if (state->excess_pressure)
    TRY(stage_values(memory, stage, state->excess_pressure, &excess));
  TRY(site_fields_on_nodes(memory, stage->grid, temperature, excess, fields));
  TRY(seepage_add_field(memory, &stage->ground, stage->grid,
                        (seepage_settings){settings.estimates ? 0 : settings.accuracy, 0,
                                           settings.max_elements, options->interrupt},
                        fields, error));
  TRY(model_build(memory, &stage->ground, fields, stage->grid, body, error));
  return stability_factor(memory, &stage->ground, body, settings, options, answer, error);
}

/* An undecided date counts by its lower bound, so it is the worst unless it is known not to be. */
static double rank_of(const factor_bracket *factor) {
  return factor->verdict == OUTCOME_UNBOUNDED ? INFINITY : fmax(factor->value, factor->lower);
}

bool date_is_worse(const dated_answers *found, int date) {
  if (found->worst < 0)
    return true;
  const double lower = rank_of(&found->dates[date].factor),
               lowest = rank_of(&found->dates[found->worst].factor);
  return lower < lowest ||
         (lower == lowest && found->snapshots[date].day < found->snapshots[found->worst].day);
}

dated_factor dated_factor_of(const stability_answer *answer) {
  const limit_state *limit = &answer->limit;
  const double lower = answer->weakest.is_set_aside ? answer->weakest.lower
                                                    : limit->bounds.bounds[BOUND_LOWER].factor;
  const bool is_void = limit->stated_is_doubtful || limit->bounds.end == PROOF_UNEVEN_WEIGHT;
  return (dated_factor){limit->factor, is_void ? NAN : fmax(limit->floor, lower)};
}

void dates_add_work(dated_answers *found, const stability_answer *answer) {
  found->work.newton_iterations += answer->limit.counters.newton_iterations;
  found->work.linear.factorizations += answer->limit.counters.linear.factorizations;
}

/* Returns the arena that is no longer needed. */
static arena *enter_date(date_pool *pool, int date, const stability_answer *answer, arena *memory) {
  dated_answers *found = &pool->found;
  found->dates[date] = dated_factor_of(answer);
  dates_add_work(found, answer);
  if (!date_is_worse(found, date))
    return memory;
  arena *former = pool->worst_memory;
  pool->worst_memory = memory;
  found->worst = date;
  found->answer = *answer;
  return former;
}

static bool has_work(const date_pool *pool) {
  return pool->next < pool->found.count && pool->status == TALIK_OK && !pool->is_closed &&
         (pool->next == 0 || !progress_is_interrupted(pool->options));
}

/* The lock is held before and after. */
static void solve_next(date_pool *pool, bool reports) {
  const int date = pool->next++, done = pool->done;
  const snapshot state = pool->found.snapshots[date];
  pthread_mutex_unlock(&pool->lock);
  if (reports)
    progress_report(pool->options, "stability, dates", done, NAN);
  arena *memory = arena_create(NULL);
  stability_answer answer = {0};
  talik_error error;
  const talik_status status = arena_verdict(
      memory,
      memory ? date_analyse(memory, &state, pool->settings, &pool->each, &answer, &error)
             : TALIK_OUT_OF_MEMORY,
      &error);
  pthread_mutex_lock(&pool->lock);
  pool->done++;
  arena_free(status == TALIK_OK ? enter_date(pool, date, &answer, memory) : memory);
  if (status != TALIK_OK && (pool->status == TALIK_OK || date < pool->found.failed_at)) {
    pool->found.failed_at = date;
    pool->status = status;
    pool->error = error;
  }
  pthread_cond_broadcast(&pool->changed);
}

static void *help(void *context) {
  IN_C_LOCALE;
  date_pool *pool = context;
  pthread_mutex_lock(&pool->lock);
  while (!pool->is_closed)
    if (has_work(pool))
      solve_next(pool, false);
    else
      pthread_cond_wait(&pool->changed, &pool->lock);
  pthread_mutex_unlock(&pool->lock);
  return NULL;
}

void date_pool_close(date_pool *pool) {
  if (!pool)
    return;
  pthread_mutex_lock(&pool->lock);
  pool->is_closed = true;
  pthread_cond_broadcast(&pool->changed);
  pthread_mutex_unlock(&pool->lock);
  while (pool->helper_count > 0)
    pthread_join(pool->helpers[--pool->helper_count], NULL);
}

static void release_pool(void *context) {
  date_pool *pool = context;
  arena_free(pool->worst_memory);
}

talik_status date_pool_open(arena *memory, const stability_settings *settings,
                            const talik_options *options, date_pool **pool) {
  const int threads = options->threads ? options->threads : available_cores();
  date_pool *own;
  NEW(memory, own, 1);
  *own = (date_pool){.memory = memory,
                     .settings = *settings,
                     .options = options,
                     .each = {.threads = 1,
                              .vector_path = options->vector_path,
                              .factors_only = true,
                              .interrupt = options->interrupt},
                     .most_helpers = threads - 1,
                     .lock = PTHREAD_MUTEX_INITIALIZER,
                     .changed = PTHREAD_COND_INITIALIZER,
                     .found = {.worst = -1, .failed_at = -1}};
  own->settings.estimates = !is_restricted(settings->restriction);
  NEW(memory, own->helpers, threads);
  *pool = own;
  return arena_own(memory, release_pool, own);
}

static talik_status enlist(date_pool *pool, const snapshot *state) {
  dated_answers *found = &pool->found;
  int count = found->count;
  APPEND(pool->memory, found->dates, count,
         (dated_factor){{.verdict = OUTCOME_UNDECIDED, .upper = INFINITY, .value = NAN}, NAN});
  APPEND(pool->memory, found->snapshots, found->count, *state);
  return TALIK_OK;
}

talik_status date_pool_add(date_pool *pool, const snapshot *state) {
  pthread_mutex_lock(&pool->lock);
  const talik_status status = enlist(pool, state);
  const bool needs_help = pool->found.count - pool->done > pool->helper_count;
  pthread_cond_broadcast(&pool->changed);
  pthread_mutex_unlock(&pool->lock);
  if (needs_help && pool->helper_count < pool->most_helpers &&
      pthread_create(&pool->helpers[pool->helper_count], NULL, help, pool) == 0)
    pool->helper_count++;
  return status;
}

talik_status date_pool_finish(date_pool *pool, dated_answers *found, talik_error *error) {
  pthread_mutex_lock(&pool->lock);
  while (has_work(pool) || pool->done < pool->next)
    if (has_work(pool))
      solve_next(pool, true);
    else
      pthread_cond_wait(&pool->changed, &pool->lock);
  *found = pool->found;
  const talik_status status = pool->status;
  if (status != TALIK_OK)
    *error = pool->error;
  pthread_mutex_unlock(&pool->lock);
  return status;
}
