/* A program that hosts the library, and checks that it is left as it was: host SCENE CASE
 * [KEY=VALUE]... */
#include "numerics/linear/openmp.h"
#include "talik.h"

#include <cblas.h>
#include <fcntl.h>
#include <locale.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXPECT(condition) expect(condition, #condition)

static talik_case *input;

static void expect(bool holds, const char *words) {
  if (holds)
    return;
  printf("failed: %s\n", words);
  exit(1);
}

static talik_result *result_of(__typeof__(talik_run) *call, const talik_options *options) {
  talik_result *result;
  talik_error error = {""};
  expect(call(input, options, &result, &error) == TALIK_OK, error.message);
  return result;
}

static const char *state_of_process(void) {
  char *text;
  size_t length;
  struct rlimit stack;
  int open_files = 0;
  FILE *out = open_memstream(&text, &length);
  getrlimit(RLIMIT_STACK, &stack);
  for (int descriptor = 0; descriptor < FD_SETSIZE; descriptor++)
    open_files += fcntl(descriptor, F_GETFD) >= 0;
  fprintf(out, "%s %lu %d %d %d %d", setlocale(LC_ALL, NULL), stack.rlim_cur, omp_get_max_threads(),
          openblas_get_num_threads(), open_files, waitpid(-1, NULL, WNOHANG));
  for (char **variable = environ; *variable; variable++)
    fputs(*variable, out);
  fclose(out);
  return text;
}

static void leaves_the_process(__typeof__(talik_run) *call) {
  const struct rlimit small_stack = {4 << 20, 64 << 20};
  setrlimit(RLIMIT_STACK, &small_stack);
  openblas_set_num_threads(2);
  omp_set_num_threads(3);
  const char *before = state_of_process();
  talik_result_free(result_of(call, NULL));
  EXPECT(strcmp(state_of_process(), before) == 0);
}

static void *compare_mesh(void *first) {
  const talik_array *expected = talik_result_array(first, "/mesh/coordinates");
  for (int repeat = 0; repeat < 3; repeat++) {
    talik_result *result = result_of(talik_check, NULL);
    const talik_array *found = talik_result_array(result, "/mesh/coordinates");
    EXPECT(found->shape[0] == expected->shape[0]);
    for (size_t i = 0; i < 2 * found->shape[0]; i++)
      EXPECT(found->reals[i] == expected->reals[i]);
    talik_result_free(result);
  }
  return NULL;
}

static void shares_the_mesher(void) {
  talik_result *first = result_of(talik_check, NULL);
  pthread_t other;
  int status = -1;
  const pid_t child = fork();
  EXPECT(pthread_create(&other, NULL, compare_mesh, first) == 0);
  compare_mesh(first);
  pthread_join(other, NULL);
  talik_result_free(first);
  EXPECT(child == 0 || (waitpid(child, &status, 0) == child && status == 0));
}

static bool writes_commas(void) {
  return strcmp(localeconv()->decimal_point, ",") == 0;
}

static void expect_commas(const talik_progress *progress, void *calls) {
  (void)progress;
  ++*(int *)calls;
  EXPECT(writes_commas());
}

static void speaks_in_its_locale(void) {
  int calls = 0;
  talik_error error;
  talik_result *result =
      result_of(talik_run, &(talik_options){.on_progress = expect_commas, .context = &calls});
  EXPECT(talik_result_write(result, "hosted.h5", &error) == TALIK_OK);
  talik_result_free(result);
  EXPECT(talik_result_read("hosted.h5", &result, &error) == TALIK_OK);
  EXPECT(calls > 0 && writes_commas());
  printf("%s\n%s", talik_result_json(result), talik_result_summary(result));
}

int main(int count, char **arguments) {
  talik_error error = {""};
  EXPECT(count >= 3);
  const char *scene = arguments[1];
  if (strcmp(scene, "speaks") == 0)
    EXPECT(setlocale(LC_ALL, "") && writes_commas());
  expect(talik_case_read(arguments[2], &input, &error) == TALIK_OK, error.message);
  for (char **setting = arguments + 3; *setting; setting++) {
    const char *key = strsep(setting, "=");
    expect(talik_case_set(input, key, *setting, &error) == TALIK_OK, error.message);
  }
  if (strcmp(scene, "speaks") == 0)
    speaks_in_its_locale();
  else if (strcmp(scene, "shares") == 0)
    shares_the_mesher();
  else
    leaves_the_process(strcmp(scene, "solves") == 0 ? talik_run : talik_check);
  return 0;
}
