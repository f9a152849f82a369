/* OpenBLAS, made safe to call whichever of its three builds is installed. */
#pragma once

#include "base/arena.h"

/* Lets the calling thread call BLAS, LAPACK or UMFPACK, until it frees the arena. Meanwhile BLAS
 * starts no threads and has its buffer. Calls must not nest. */
talik_status blas_reserve(arena *memory);

/* False if a limit on memory refuses the buffer that OpenBLAS's OpenMP build maps as it starts. It
 * may be called before the libraries have started. */
bool blas_can_start(void);
