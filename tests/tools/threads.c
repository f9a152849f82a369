/* Runs a case as a host with threads does, for ThreadSanitizer to watch: threads HOSTS THREADS
 * CASE. Each of HOSTS threads runs it at once, on THREADS threads of the library's, and prints its
 * answer. Without arguments it makes a race, to show that one is noticed. */
#include "base/team.h"
#include "talik.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_HOSTS = 8 };

typedef struct {
  const char *path;
  talik_options options;
  talik_error error;
  talik_result *result;
} host;

static void *run_case(void *context) {
  host *own = context;
  talik_case *input;
  if (talik_case_read(own->path, &input, &own->error) == TALIK_OK &&
      talik_run(input, &own->options, &own->result, &own->error) == TALIK_OK) {
    char name[64];
    snprintf(name, sizeof name, "%p.h5", context);
    talik_result_write(own->result, name, &own->error);
  }
  talik_case_free(input);
  return NULL;
}

static void count_unguarded(void *sum, int part) {
  for (int i = 0; i < 1000000; i++)
    *(volatile int *)sum = part + i;
}

static int race_in_a_team(void) {
  arena *memory = arena_create(NULL);
  team *workers;
  int sum = 0;
  if (memory && team_create(memory, PARTS, TALIK_VECTOR_BEST, &workers) == TALIK_OK)
    team_run(workers, count_unguarded, &sum);
  arena_free(memory);
  return 0;
}

int main(int count, char **arguments) {
  puts("started");
  fflush(stdout);
  if (count != 4)
    return race_in_a_team();
  const int host_count = (int)strtol(arguments[1], NULL, 10);
  host hosts[MOST_HOSTS];
  pthread_t threads[MOST_HOSTS];
  int started = 0, failed = 0;
  for (; started < host_count && started < MOST_HOSTS; started++) {
    hosts[started] =
        (host){.path = arguments[3], .options = {.threads = (int)strtol(arguments[2], NULL, 10)}};
    if (pthread_create(&threads[started], NULL, run_case, &hosts[started]) != 0)
      break;
  }
  for (int h = 0; h < started; h++) {
    pthread_join(threads[h], NULL);
    const talik_result *result = hosts[h].result;
    if (*hosts[h].error.message || !result)
      failed += fprintf(stderr, "failed: %s\n", hosts[h].error.message) > 0;
    else
      printf("%.17g\n", talik_result_number(result, talik_result_text(result, "main_output")));
    talik_result_free(hosts[h].result);
  }
  return failed || started != host_count;
}
