#include "command/cli/process.h"

#include "base/machine.h"

#include <hdf5.h>
#include <malloc.h>
#include <math.h>
#include <signal.h>
#include <stdint.h>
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

void process_prepare(void) {
  /* Keep freed memory for the next phase: fetching pages again costs more than using them. */
  mallopt(M_MMAP_THRESHOLD, SMALLEST_MAPPED);
  mallopt(M_TRIM_THRESHOLD, KEPT_HEAP);
  mallopt(M_ARENA_MAX, 1);
  if (isinf(address_limit()))
    use_huge_pages();
  /* When OpenBLAS is loaded, it starts a thread and maps a buffer for each core, unless told. */
  setenv("OPENBLAS_NUM_THREADS", "1", true);
  setenv("OMP_NUM_THREADS", "1", true);
  H5dont_atexit();          /* no file is open by then */
  signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then reported like a full disk */
}
