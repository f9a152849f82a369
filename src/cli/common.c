#include "base/team.h"
#include "cli/cli.h"
#include "io/file.h"

#include <stdio.h>
#include <unistd.h>

static void release_case(void *input) {
  talik_case_free(input);
}

static void release_result(void *result) {
  talik_result_free(result);
}

talik_status load_case(invocation *call, talik_case **input) {
  assignment *changes;
  int count;
  TRY(flag_assignments(call, FLAG_SET, &changes, &count));
  TRY(talik_case_read(call->input, input, &call->error));
  TRY(arena_own(call->memory, release_case, *input));
  for (int i = 0; i < count; i++)
    TRY(talik_case_set(*input, changes[i].key, changes[i].value, &call->error));
  return TALIK_OK;
}

talik_status own_result(invocation *call, talik_result *result) {
  return arena_own(call->memory, release_result, result);
}

const char *output_path(const invocation *call, const char *extension) {
  const char *given = flag_value(call, FLAG_OUTPUT);
  return given ? given : path_with_extension(call->memory, path_name(call->input), extension);
}

void print_warnings(const talik_result *result) {
  for (int i = 0; talik_result_warning(result, i); i++)
    fprintf(stderr, "talik: warning: %s\n", talik_result_warning(result, i));
}

void show_progress(const char *format, ...) {
  static double shown_at;
  if (seconds_now() - shown_at < 0.05 || !isatty(STDERR_FILENO))
    return;
  shown_at = seconds_now();
  char line[160];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  fprintf(stderr, "\r%s\033[K", line);
}

void end_progress(void) {
  if (isatty(STDERR_FILENO))
    fputs("\r\033[K", stderr);
}
