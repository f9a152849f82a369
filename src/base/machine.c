#include "base/machine.h"

#include "base/control_group.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { MEGABYTE = 1 << 20, MOST_CORES = 8192 };

static double core_quota;

static void read_core_quota(void) {
  core_quota = control_group_cores("/proc/self");
}

int available_cores(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  cpu_set_t allowed[MOST_CORES / CPU_SETSIZE];
  if (sched_getaffinity(0, sizeof allowed, allowed) != 0)
    return 1;
  pthread_once(&once, read_core_quota);
  return (int)fmin(CPU_COUNT_S(sizeof allowed, allowed), ceil(core_quota));
}

static double limit_of(unsigned resource) {
  struct rlimit limit;
  const bool is_set = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return is_set ? (double)limit.rlim_cur : INFINITY;
}

double address_limit(void) {
  return fmin(limit_of(RLIMIT_AS), limit_of(RLIMIT_DATA));
}

double available_memory(void) {
  const double page = (double)sysconf(_SC_PAGESIZE);
  char sizes[128] = "0 0", *rest; /* the pages that are mapped, then those in use */
  FILE *file = fopen("/proc/self/statm", "re");
  if (file && !fgets(sizes, sizeof sizes, file))
    sizes[0] = '\0';
  if (file)
    fclose(file);
  const double mapped = page * strtod(sizes, &rest), in_use = page * strtod(rest, NULL);
  const double whole =
      fmin(page * (double)sysconf(_SC_PHYS_PAGES), control_group_memory("/proc/self"));
  return fmax(0, fmin(fmin(whole, limit_of(RLIMIT_DATA)) - in_use, limit_of(RLIMIT_AS) - mapped));
}

bool has_address_room(size_t bytes) {
  void *trial = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}

bool memory_limit_advice(talik_error *advice) {
  const double limit = address_limit();
  if (isfinite(limit))
    error_set(advice,
              "This process's memory is limited to %.0f MB (ulimit -%c). Raise the limit, "
              "which also counts what libraries reserve and never use",
              limit / MEGABYTE, limit == limit_of(RLIMIT_AS) ? 'v' : 'd');
  return isfinite(limit);
}
