#include "analyses/dates/date_pool.h"

#include "base/c_locale.h"
#include "base/machine.h"
#include "base/progress.h"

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
  date_rows found;
  arena *lowest_memory;
  int next, done;
  bool is_closed;
  talik_status status;
  talik_error error;
};

void counters_add(solver_counters *sum, const solver_counters *more) {
  sum->newton_iterations += more->newton_iterations;
  sum->linear.factorizations += more->linear.factorizations;
}

bool row_is_worse(const date_rows *rows, int row, int than) {
  if (than < 0 || than == row)
    return true;
  const double own = rows->dates[row].factor, lowest = rows->dates[than].factor;
  return own < lowest || (isnan(lowest) && !isnan(own)) ||
         ((own == lowest || (isnan(own) && isnan(lowest))) &&
          rows->snapshots[row].day < rows->snapshots[than].day);
}

static bool has_work(const date_pool *pool) {
  return pool->next < pool->found.count && pool->status == TALIK_OK && !pool->is_closed &&
         !progress_is_interrupted(pool->options);
}

/* Returns the arena that is no longer needed. */
static arena *enter_date(date_pool *pool, int date, const stability_answer *answer, arena *memory) {
  date_rows *found = &pool->found;
  found->dates[date] = dated_factor_of(answer, &pool->settings);
  found->dates[date].is_final &= answer->limit.bounds.end != PROOF_TOO_LARGE;
  if (!found->dates[date].is_final || !row_is_worse(found, date, found->lowest))
    return memory;
  arena *former = pool->lowest_memory;
  pool->lowest_memory = memory;
  found->lowest = date;
  found->answer = *answer;
  return former;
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
  counters_add(&pool->found.work, &answer.limit.counters);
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

static void free_lowest(void *pool) {
  arena_free(((date_pool *)pool)->lowest_memory);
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
                     .found = {.failed_at = -1, .lowest = -1}};
  NEW(memory, own->helpers, threads);
  *pool = own;
  return arena_own(memory, free_lowest, own);
}

static talik_status enlist(date_pool *pool, const snapshot *state) {
  date_rows *found = &pool->found;
  int count = found->count;
  APPEND(pool->memory, found->dates, count,
         (dated_factor){OUTCOME_UNDECIDED, NAN, NAN, NAN, false, false, NAN});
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

talik_status date_pool_finish(date_pool *pool, date_rows *found, talik_error *error) {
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
