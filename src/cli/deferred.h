/* What the command's quick link calls. See scripts/link-command.sh. */
#pragma once

typedef struct {
  void *_Atomic address;
  const char *library, *name;
} deferred_function;

/* Loads the function's library, and records and returns its address. Ends the process, with the
 * cause, if that fails. */
void *deferred_bind(deferred_function *function);

/* Runs a parallel region of CHOLMOD's on the calling thread. Even for a team of one, OpenMP would
 * make a system call for each. */
void run_region(void (*region)(void *), void *data, unsigned threads,
                unsigned flags) __asm__("__wrap_GOMP_parallel");
