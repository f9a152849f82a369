#include "base/team.h"
#include "command/cli/cli.h"
#include "input/formats/decode.h"
#include "input/formats/file.h"
#include "input/formats/result.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void release_case(void *input) {
  talik_case_free(input);
}

static void release_result(void *result) {
  talik_result_free(result);
}

static talik_status read_piped_case(invocation *call, talik_case **input) {
  text_buffer given = {.memory = call->memory};
  char block[BUFSIZ];
  while (given.length <= LARGEST_TEXT_FILE && !feof(stdin) && !ferror(stdin)) {
    text_add_bytes(&given, block, fread(block, 1, sizeof block, stdin));
    TRY(arena_verdict(call->memory, TALIK_OK, &call->error));
  }
  if (!feof(stdin))
    return FAIL_INPUT(&call->error,
                      "standard input: it cannot be read, or passes %d MB. Give a case file",
                      LARGEST_TEXT_FILE >> 20);
  TRY(text_decode(call->memory, "standard input", text_of(&given), given.length, &call->piped_case,
                  &call->error));
  return talik_case_parse(call->piped_case, NULL, input, &call->error);
}

talik_status load_case(invocation *call, talik_case **input) {
  assignment *changes;
  int count;
  TRY(flag_assignments(call, FLAG_SET, &changes, &count));
  TRY(text_equal(call->input, "-") ? read_piped_case(call, input)
                                   : talik_case_read(call->input, input, &call->error));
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
  const char *name = text_equal(call->input, "-") ? "case" : path_name(call->input);
  return given ? given : path_with_extension(call->memory, name, extension);
}

talik_status check_new_file(invocation *call, const char *path) {
  if (call->input && files_are_same(path, call->input))
    return FAIL_INPUT(&call->error,
                      "%s: the output would overwrite the input. Choose another name with -o",
                      path);
  if (file_exists(path) && !flag_value(call, FLAG_OUTPUT))
    return FAIL_INPUT(&call->error, "%s: the file exists. To replace it, name it with -o", path);
  return file_check_writable(call->memory, path, &call->error);
}

void print_warnings(const talik_result *result) {
  for (int i = 0; talik_result_warning(result, i); i++)
    fprintf(stderr, "talik: warning: %s\n", talik_result_warning(result, i));
}

void print_warnings_before_summary(const talik_result *result) {
  const bool is_one_screen = isatty(STDOUT_FILENO) && isatty(STDERR_FILENO);
  for (int i = 0; talik_result_warning(result, i); i++)
    if (!is_one_screen || !strstr(talik_result_summary(result), talik_result_warning(result, i)))
      fprintf(stderr, "talik: warning: %s\n", talik_result_warning(result, i));
}

talik_status print_answer(const invocation *call, talik_result *answer, const char *written) {
  if (flag_value(call, FLAG_JSON)) {
    print_warnings(answer);
    TRY(result_make_json(answer));
    puts(talik_result_json(answer));
    return TALIK_OK;
  }
  print_warnings_before_summary(answer);
  fputs(talik_result_summary(answer), stdout);
  if (written)
    printf("  %-13s %s\n", "written to", written);
  return TALIK_OK;
}

static bool logs_progress;

void log_progress(void) {
  logs_progress = true;
}

void show_progress(const char *format, ...) {
  static double shown_at;
  if (!logs_progress && (seconds_now() - shown_at < 0.05 || !isatty(STDERR_FILENO)))
    return;
  shown_at = seconds_now();
  char line[160];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  fprintf(stderr, logs_progress ? "talik: progress: %s\n" : "\r%s\033[K", line);
}

void end_progress(void) {
  if (!logs_progress && isatty(STDERR_FILENO))
    fputs("\r\033[K", stderr);
}
