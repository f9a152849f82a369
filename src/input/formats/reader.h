/* Typed values from a document. A wrong value is recorded and reading goes on, so that one run
 * reports all of a case's problems. Every function takes NULL for a node that is absent. */
#pragma once

#include "base/range.h"
#include "base/table.h"
#include "base/units.h"
#include "input/formats/document.h"

/* A warning about a number that only the solve can know. It is due unless that stays NaN. */
typedef struct deferred_warning {
  const char *before, *after;
  double number;
  struct deferred_warning *next;
} deferred_warning;

typedef struct {
  arena *memory;
  talik_status status;
  int problem_count, warning_count, note_count, file_count;
  const char **problems, **warnings, **notes;
  deferred_warning *deferred;
  const char **files;                      /* all that were read */
  const struct cell_list *cells_in_memory; /* the mesh that is named by its source; may be NULL */
} reader;

void reader_fail(reader *in, const node *at, const char *format, ...) PRINTF_LIKE(3, 4);
void reader_warn(reader *in, const node *at, const char *format, ...) PRINTF_LIKE(3, 4);
/* Returns the place for the number, or NULL when memory is short. */
double *reader_defer_warning(reader *in, const node *at, const char *before, const char *after);
/* States what was understood, in one line. It is shown after the key of `at`, which may be NULL. */
void reader_note(reader *in, const node *at, const char *format, ...) PRINTF_LIKE(3, 4);

/* Records the failure of another call, if it is one. Returns whether the call worked. */
bool reader_accept(reader *in, const node *at, talik_status status, const talik_error *error);

/* Records each key under `root` that no reader has asked for, and each short form that none has
 * expanded. */
void reader_check_keys(reader *in, const node *root);

/* The problems so far, one a line. */
talik_status reader_verdict(const reader *in, talik_error *error);

/* A key of a map, which from then on counts as known. */
node *read_key(reader *in, node *map, const char *key);
/* The same, recording a problem if the map lacks it. */
node *read_required(reader *in, node *map, const char *key);
/* `at`, or NULL with a problem recorded if it is of another kind. `example` shows the form. */
node *read_as(reader *in, node *at, node_kind kind, const char *example);

/* The same for a list of loads, zones, probes or the like, which has a limit on its length. */
node *read_list(reader *in, node *at, const char *example);

double read_number(reader *in, const node *at, quantity kind, value_range allowed, double fallback);
int read_integer(reader *in, const node *at, int low, int high, int fallback);
bool read_flag(reader *in, const node *at, bool fallback);
const char *read_text(reader *in, const node *at, const char *fallback);
/* The index in `names`, which ends with NULL. */
int read_choice(reader *in, const node *at, const char *const *names, int fallback);
/* The path from the working folder, or NULL. */
const char *read_path(reader *in, const node *at);
bool read_pair(reader *in, const node *at, quantity first, quantity second, double pair[2]);
