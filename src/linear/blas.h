/* OpenBLAS, made safe to call whichever of its three builds is installed. */
#pragma once

#include "base/arena.h"

/* Until the arena is freed, BLAS stays on the thread that calls it, and has its buffers. `threads`
 * is a run's option, 0 for as many as help: it becomes 1 where only one thread may call BLAS. The
 * arena must be freed by the calling thread. Calls may nest. */
talik_status blas_reserve(arena *memory, int *threads);
