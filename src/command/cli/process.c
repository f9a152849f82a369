#include "command/cli/process.h"

#include "base/machine.h"
#include "command/cli/cli.h"
#include "numerics/linear/blas.h"

#include <hdf5.h>
#include <malloc.h>
#include <math.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { SMALLEST_MAPPED = 32 << 20, KEPT_HEAP = 256 << 20, HUGE_PAGE = 2 << 20 };

/* Faults of 4 kB pages take a tenth of a small run. So the heap is grown once, which takes only
 * addresses, and marked for huge pages. */
static void use_huge_pages(void) {
  enum { USUAL_PAD = 128 << 10, FIRST_HEAP = KEPT_HEAP - 2 * HUGE_PAGE };
  char *start = sbrk(0);
  mallopt(M_TOP_PAD, FIRST_HEAP);
  void *volatile block = malloc(HUGE_PAGE);
  free(block);
  mallopt(M_TOP_PAD, USUAL_PAD);
  start += -(uintptr_t)start % HUGE_PAGE;
  const char *end = sbrk(0);
  if (end > start)
    madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
}

/* As it starts, OpenBLAS makes a thread and maps 128 MB for each core, unless the environment says
 * otherwise. It starts before main(), and so before setenv() could tell it. This function therefore
 * takes the place of the C library's. */
__attribute__((visibility("default"))) char *getenv(const char *name) {
  static char one[] = "1";
  const bool is_count =
      text_equal(name, "OPENBLAS_NUM_THREADS") || text_equal(name, "OMP_NUM_THREADS");
  return is_count ? one : secure_getenv(name);
}

/* OpenBLAS would wait for ever for the memory. */
static void check_room_for_blas(void) {
  if (blas_can_start())
    return;
  talik_error advice = {"Check free memory"};
  memory_limit_advice(&advice);
  dprintf(STDERR_FILENO, "talik: error: OpenBLAS has no room to start. %s\n", advice.message);
  _exit(EXIT_SYSTEM);
}

__attribute__((used, section(".preinit_array"))) static void (*const before_libraries)(void) =
    check_room_for_blas;

void process_prepare(void) {
  /* Keep freed memory for the next phase: fetching pages again costs more than using them. */
  mallopt(M_MMAP_THRESHOLD, SMALLEST_MAPPED);
  mallopt(M_TRIM_THRESHOLD, KEPT_HEAP);
  mallopt(M_ARENA_MAX, 1);
  if (isinf(address_limit()))
    use_huge_pages();
  H5dont_atexit();          /* no file is open by then */
  signal(SIGCHLD, SIG_DFL); /* if it came ignored, no worker's end could be told */
  signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then reported like a full disk */
}
