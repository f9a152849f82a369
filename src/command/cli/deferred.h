/* What the command's quick link calls. See scripts/link-command.sh. */
#pragma once

typedef struct {
  void *_Atomic address;
  const char *library, *name;
} deferred_function;

/* Loads the function's library, and records and returns its address. Ends the process, with the
 * cause, if that fails. */
void *deferred_bind(deferred_function *function);
