/* The numbers and words of an MSH file, as text or binary. After the first fault every read
 * gives zero, so a loop need only watch `failed`. */
#pragma once

#include "base/arena.h"

#include <stdint.h>

typedef struct {
  const char *source, *section;
  const char *start, *at, *end; /* *end is NUL */
  bool binary_file, binary, swapped, failed;
  bool has_narrow_sizes; /* the writer's size_t has four bytes */
  talik_error *error;
} msh_scanner;

/* Records the first fault, with its line or byte. */
void scan_fail(msh_scanner *scanner, const char *format, ...) PRINTF_LIKE(2, 3);

int scan_int(msh_scanner *scanner);
int64_t scan_size(msh_scanner *scanner);
double scan_double(msh_scanner *scanner);

/* Passes a count on only if the rest of the file could hold that many items of so many numbers. */
int scan_checked_count(msh_scanner *scanner, int64_t count, int numbers_each);

/* The rest of the line, trimmed and out of its quotes. */
const char *scan_rest_of_line(msh_scanner *scanner, arena *memory);

/* Whether only white space is left. Moves past the white space. */
bool scan_is_at_end(msh_scanner *scanner);

/* Ends the line of text before a section's data, which is binary in a binary file. */
void scan_begin_data(msh_scanner *scanner);

/* Moves past the section's end mark, which must come next unless `skip` is set. */
void scan_end_section(msh_scanner *scanner, bool skip);
