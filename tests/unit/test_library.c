/* The public interface, as a host program uses it. */
#include "support.h"

#include <pthread.h>
#include <string.h>

static const char *const cases[] = {
    "mesh: meshes/slope-0.msh\nmaterials: {soil: beiyin-clay}\ntemperature: 270 K\n"
    "analysis: {type: gravity-stepping}",
    "geometry: {surface: [[0, 9], [9, 9], [14, 4], [20, 4]], base: 0, size: 1}\n"
    "materials: {soil: canal-clay}\ntemperature: 271 K\nanalysis: {type: strength-reduction}"};

typedef struct {
  const char *yaml;
  talik_status status;
  talik_result *result;
  talik_error error;
} task;

static void *run_task(void *context) {
  task *own = context;
  talik_case *input;
  own->status = talik_case_parse(own->yaml, ".", &input, &own->error);
  if (own->status == TALIK_OK)
    own->status = talik_run(input, NULL, &own->result, &own->error);
  talik_case_free(input);
  return NULL;
}

static void analyses_run_at_once_as_they_do_alone(void **state) {
  (void)state;
  task together[4];
  pthread_t threads[COUNT_OF(together)];
  for (int i = 0; i < COUNT_OF(together); i++) {
    together[i] = (task){.yaml = cases[i % 2]};
    assert_int_equal(pthread_create(&threads[i], NULL, run_task, &together[i]), 0);
  }
  for (int i = 0; i < COUNT_OF(together); i++)
    pthread_join(threads[i], NULL);
  for (int i = 0; i < COUNT_OF(together); i++) {
    task alone = {.yaml = cases[i % 2]};
    run_task(&alone);
    assert_true(alone.status == TALIK_OK && together[i].status == TALIK_OK);
    assert_string_equal(talik_result_json(together[i].result), talik_result_json(alone.result));
    talik_result_free(together[i].result);
    talik_result_free(alone.result);
  }
}

static volatile sig_atomic_t stop;

static void stop_at_third_step(const talik_progress *progress, void *context) {
  (void)context;
  stop = strcmp(progress->stage, "gravity stepping") == 0 && progress->step == 3;
}

static void an_interrupted_run_keeps_its_steps_and_gives_no_factor(void **state) {
  (void)state;
  talik_case *input;
  talik_result *result;
  const talik_options options = {.interrupt = &stop, .on_progress = stop_at_third_step};
  assert_ok(talik_case_parse(cases[0], ".", &input, &test_error));
  assert_ok(talik_run(input, &options, &result, &test_error));
  assert_string_equal(talik_result_text(result, "outcome"), "incomplete");
  assert_true(isnan(talik_result_number(result, "limit_load_factor")));
  assert_int_equal(talik_result_array(result, "/path/load_factor")->shape[0], 1 + 3);
  talik_result_free(result);
  talik_case_free(input);
}

/* A confined column of two materials settles by the sum of mean stress over modulus. */
static void a_mesh_in_memory_takes_materials_by_number(void **state) {
  (void)state;
  const double coordinates[] = {0, 0, 1, 0, 1, 1, 0, 1, 1, 2, 0, 2};
  int connectivity[] = {0, 1, 2, 3, 3, 5, 4, 2};
  const talik_mesh column = {6, 2, 4, coordinates, connectivity, (int[]){7, 8}};
  talik_case *input;
  talik_result *result;
  assert_ok(talik_case_parse(
      "materials:\n"
      "  7: {unit_weight: 20, young: 1000, poisson: 0, cohesion: 500, friction: 30}\n"
      "  8: {unit_weight: 10, young: 2000, poisson: 0, cohesion: 500, friction: 30}\n",
      NULL, &input, &test_error));
  assert_ok(talik_case_set_mesh(input, &column, &test_error));
  connectivity[5] = 6;
  assert_int_equal(talik_case_set_mesh(input, &column, &test_error), TALIK_BAD_INPUT);
  assert_non_null(strstr(test_error.message, "element 1 names node 6"));
  assert_ok(talik_run(input, NULL, &result, &test_error));
  talik_case_free(input);
  assert_string_equal(talik_result_text(result, "outcome"), "unbounded");
  assert_relative(talik_result_number(result, "settlement"), (10 + 10) / 1000.0 + 5 / 2000.0, 1e-4);
  talik_result_free(result);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(analyses_run_at_once_as_they_do_alone),
                                     TEST(an_interrupted_run_keeps_its_steps_and_gives_no_factor),
                                     TEST(a_mesh_in_memory_takes_materials_by_number)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
