/* The pthread build has one count of threads for the process, and the OpenMP build one for each
 * thread. The serial build has no locks, so two callers would share a buffer. All three try for
 * ever to map a buffer that a limit on memory refuses. */
#include "numerics/linear/blas.h"

#include "base/machine.h"
#include "numerics/linear/openmp.h"

#include <cblas.h>
#include <dlfcn.h>
#include <math.h>
#include <pthread.h>

enum {
  BUFFER_BYTES = 129 << 20, /* for each caller at a time */
  HEADROOM_BYTES = 8 << 20, /* for the libraries that start before OpenBLAS */
  MOST_BUFFERS = 64
};

typedef struct {
  int build, openmp_threads;
} reservation;

static pthread_mutex_t counts_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t serial_turn = PTHREAD_MUTEX_INITIALIZER;
static int callers, buffers, hosts_threads;

/* OpenBLAS keeps a buffer once it has mapped it. So take them now, while failing is possible. */
static bool map_buffers(int wanted) {
  if (wanted <= buffers || isinf(address_limit()))
    return true;
  void *(*take)(int) = (void *(*)(int))dlsym(RTLD_DEFAULT, "blas_memory_alloc");
  void (*give_back)(void *) = (void (*)(void *))dlsym(RTLD_DEFAULT, "blas_memory_free");
  if (!take || !give_back || wanted > MOST_BUFFERS)
    return has_address_room((size_t)(wanted - buffers) * BUFFER_BYTES);
  void *taken[MOST_BUFFERS];
  int count = 0;
  while (count < wanted && (count < buffers - callers || has_address_room(BUFFER_BYTES)))
    taken[count++] = take(0);
  for (int i = 0; i < count; i++)
    give_back(taken[i]);
  buffers = count > buffers ? count : buffers;
  return count == wanted;
}

static bool enter(reservation *own) {
  own->build = openblas_get_parallel();
  /* Callers of the serial build take turns, so one buffer serves them all. */
  if (!map_buffers(own->build == OPENBLAS_SEQUENTIAL ? 1 : callers + 1))
    return false;
  if (own->build == OPENBLAS_THREAD && callers == 0) {
    hosts_threads = openblas_get_num_threads();
    openblas_set_num_threads(1);
  }
  callers++;
  return true;
}

static void leave(void *context) {
  const reservation *own = context;
  omp_set_num_threads(own->openmp_threads);
  if (own->build == OPENBLAS_SEQUENTIAL)
    pthread_mutex_unlock(&serial_turn);
  pthread_mutex_lock(&counts_lock);
  callers--;
  if (own->build == OPENBLAS_THREAD && callers == 0)
    openblas_set_num_threads(hosts_threads);
  pthread_mutex_unlock(&counts_lock);
}

bool blas_can_start(void) {
  return isinf(address_limit()) || openblas_get_parallel() != OPENBLAS_OPENMP ||
         has_address_room(HEADROOM_BYTES + BUFFER_BYTES);
}

talik_status blas_reserve(arena *memory) {
  reservation *own;
  NEW(memory, own, 1);
  pthread_mutex_lock(&counts_lock);
  const bool has_room = enter(own);
  pthread_mutex_unlock(&counts_lock);
  if (!has_room)
    return TALIK_OUT_OF_MEMORY;
  if (own->build == OPENBLAS_SEQUENTIAL)
    pthread_mutex_lock(&serial_turn);
  own->openmp_threads = omp_get_max_threads();
  omp_set_num_threads(1);
  return arena_own(memory, leave, own);
}
