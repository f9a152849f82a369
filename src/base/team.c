#include "base/team.h"

#include "base/c_locale.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <time.h>

/* Tasks last tens of microseconds on a small mesh, less than waking a thread takes. So a waiting
 * thread polls first, yielding its core to any other process, and only then sleeps. */
static const double polling_seconds = 2e-3;

struct team {
  talik_vector_path vector_path;
  bool has_helper;
  pthread_t helper;
  pthread_mutex_t lock;
  pthread_cond_t changed;
  atomic_bool busy; /* the helper holds a task */
  part_task *task;  /* NULL tells the helper to end */
  void *context;
};

double seconds_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void set_busy(team *workers, bool busy) {
  pthread_mutex_lock(&workers->lock);
  workers->busy = busy;
  pthread_cond_broadcast(&workers->changed);
  pthread_mutex_unlock(&workers->lock);
}

static void await_busy(team *workers, bool busy) {
  const double deadline = seconds_now() + polling_seconds;
  while (seconds_now() < deadline) {
    if (workers->busy == busy)
      return;
    sched_yield();
  }
  pthread_mutex_lock(&workers->lock);
  while (workers->busy != busy)
    pthread_cond_wait(&workers->changed, &workers->lock);
  pthread_mutex_unlock(&workers->lock);
}

static void *help(void *context) {
  IN_C_LOCALE;
  team *workers = context;
  for (await_busy(workers, true); workers->task; await_busy(workers, true)) {
    workers->task(workers->context, 1);
    set_busy(workers, false);
  }
  return NULL;
}

static void disband(void *context) {
  team *workers = context;
  if (workers->has_helper) {
    workers->task = NULL;
    set_busy(workers, true);
    pthread_join(workers->helper, NULL);
  }
  pthread_cond_destroy(&workers->changed);
  pthread_mutex_destroy(&workers->lock);
}

talik_vector_path best_vector_path(void) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    return __builtin_cpu_supports("avx512f") ? TALIK_VECTOR_AVX512 : TALIK_VECTOR_AVX2;
#endif
  return TALIK_VECTOR_PORTABLE;
}

talik_status team_create(arena *memory, int threads, talik_vector_path wanted, team **created) {
  team *workers;
  NEW(memory, workers, 1);
  const talik_vector_path best = best_vector_path();
  workers->vector_path = wanted == TALIK_VECTOR_BEST || wanted > best ? best : wanted;
  pthread_mutex_init(&workers->lock, NULL);
  pthread_cond_init(&workers->changed, NULL);
  if (threads != 1 && available_cores() > 1)
    workers->has_helper = pthread_create(&workers->helper, NULL, help, workers) == 0;
  *created = workers;
  return arena_own(memory, disband, workers);
}

talik_vector_path team_vector_path(const team *workers) {
  return workers->vector_path;
}

void team_run(team *workers, part_task *task, void *context) {
  if (!workers->has_helper) {
    for (int part = 0; part < PARTS; part++)
      task(context, part);
    return;
  }
  workers->task = task;
  workers->context = context;
  set_busy(workers, true);
  task(context, 0);
  await_busy(workers, false);
}
