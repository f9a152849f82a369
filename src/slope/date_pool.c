#include "slope/date_pool.h"

#include "base/c_locale.h"
#include "base/machine.h"
#include "base/progress.h"
#include "fem/laying.h"
#include "flow/seepage.h"

#include <pthread.h>

typedef struct {
  const talik_options *options;
  pthread_t caller;
  pthread_mutex_t lock; /* over all below */
  date_pool *pool;
  int done;
  talik_status status;
  talik_error *error;
} crew;

static void *work(void *context) {
  IN_C_LOCALE;
  crew *all = context;
  date_pool *pool = all->pool;
  pthread_mutex_lock(&all->lock);
  while (pool->next < pool->end && all->status == TALIK_OK &&
         (pool->next == 0 || !progress_is_interrupted(all->options))) {
    const int index = pool->next++, done = all->done;
    pthread_mutex_unlock(&all->lock);
    if (pthread_equal(pthread_self(), all->caller))
      progress_report(all->options, pool->stage, done, NAN);
    arena *memory = arena_create(NULL);
    talik_error error;
    void *product = NULL;
    const talik_status status = arena_verdict(
        memory,
        memory ? pool->task(memory, pool->context, index, &product, &error) : TALIK_OUT_OF_MEMORY,
        &error);
    pthread_mutex_lock(&all->lock);
    arena_free(status == TALIK_OK && product ? pool->enter(pool->context, index, product, memory)
                                             : memory);
    all->done++;
    if (status != TALIK_OK && (all->status == TALIK_OK || index < pool->failed_at)) {
      pool->failed_at = index;
      all->status = status;
      *all->error = error;
    }
  }
  pthread_mutex_unlock(&all->lock);
  return NULL;
}

talik_status date_pool_run(arena *memory, date_pool *pool, const talik_options *options,
                           talik_error *error) {
  const int count = pool->end - pool->next;
  const int allowed = options->threads ? options->threads : available_cores();
  const int threads = allowed < count ? allowed : count;
  crew all = {.options = options,
              .caller = pthread_self(),
              .lock = PTHREAD_MUTEX_INITIALIZER,
              .pool = pool,
              .done = pool->next,
              .error = error};
  pthread_t *helpers;
  int started = 0;
  NEW(memory, helpers, threads);
  while (started < threads - 1 && pthread_create(&helpers[started], NULL, work, &all) == 0)
    started++;
  work(&all);
  for (int i = 0; i < started; i++)
    pthread_join(helpers[i], NULL);
  return all.status;
}

talik_options date_options(const talik_options *options) {
  return (talik_options){.threads = 1,
                         .vector_path = options->vector_path,
                         .factors_only = true,
                         .interrupt = options->interrupt};
}

talik_status date_model(arena *memory, const snapshot *state, model **body, talik_error *error) {
  const building_stage *stage = state->stage;
  site_fields *fields;
  double *temperature, *excess = NULL;
  NEW(memory, fields, 1);
  NEW(memory, *body, 1);
  TRY(stage_values(memory, stage, state->temperature, &temperature));
  if (state->excess_pressure)
    TRY(stage_values(memory, stage, state->excess_pressure, &excess));
  TRY(site_fields_on_nodes(memory, stage->grid, temperature, excess, fields));
  TRY(seepage_add_field(memory, &stage->ground, stage->grid, (seepage_settings){0}, fields, error));
  return model_build(memory, &stage->ground, fields, stage->grid, *body, error);
}
