/* Each allocation of a run fails in turn. Every such run must end in an error or in the right
 * answer, and the sanitized build checks that it frees all. */
#include "ground/meshing/gmsh_process.h"
#include "support.h"

#include <SuiteSparse_config.h>
#include <jansson.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static atomic_long countdown = -1;

static bool fails_now(void) {
  return countdown-- == 0;
}

/* The linker sends the arenas' calls here. */
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");

void *failing_calloc(size_t count, size_t size) {
  return fails_now() ? NULL : real_calloc(count, size);
}

static void *failing_malloc(size_t size) {
  return fails_now() ? NULL : malloc(size);
}

static const double corners[] = {0, 0, 4, 0, 8, 0, 0, 2, 4, 2, 8, 1, 0, 6, 3, 6, 8, 2};
static const int cells[] = {0, 1, 4, 3, 1, 2, 5, 4, 3, 4, 7, 6, 4, 5, 8, 7};
static const talik_mesh wedge = {9, 4, 4, corners, cells, NULL};

#define SOIL "unit_weight: 20, young: 2e4, poisson: 0.3, cohesion: 30, friction: 20"

static talik_status write_and_read(talik_result **result, talik_error *error) {
  char path[64];
  snprintf(path, sizeof path, "/tmp/talik-test-%d.h5", getpid());
  talik_status status = talik_result_write(*result, path, error);
  assert_int_equal(access(path, F_OK) == 0, status == TALIK_OK);
  talik_result_free(*result);
  *result = NULL;
  status = status ? status : talik_result_read(path, result, error);
  unlink(path);
  memcpy(strrchr(path, '.'), ".xdmf", sizeof ".xdmf");
  unlink(path);
  return status;
}

typedef struct {
  const char *yaml;
  bool takes_the_wedge, only_checks, is_stored;
} scenario;

static talik_status play(const scenario *given, char **json, talik_error *error) {
  talik_case *input;
  talik_result *result = NULL;
  const talik_options options = {.threads = 1};
  talik_status status = talik_case_parse(given->yaml, ".", &input, error);
  status = status ? status : talik_case_set(input, "title", "A test", error);
  if (status == TALIK_OK && given->takes_the_wedge)
    status = talik_case_set_mesh(input, &wedge, error);
  if (status == TALIK_OK)
    status = (given->only_checks ? talik_check : talik_run)(input, &options, &result, error);
  talik_case_free(input);
  if (status == TALIK_OK && given->is_stored)
    status = write_and_read(&result, error);
  *json = status == TALIK_OK ? strdup(talik_result_json(result)) : NULL;
  talik_result_free(result);
  return status;
}

static double main_output(const char *json) {
  json_t *answer = json_loads(json, 0, NULL);
  const double value = json_number_value(
      json_object_get(answer, json_string_value(json_object_get(answer, "main_output"))));
  json_decref(answer);
  return value;
}

static void fail_each_allocation(scenario given) {
  char *expected, *found;
  long refused = 0;
  assert_ok(play(&given, &expected, &test_error));
  for (long allowed = 0, left = -1; left < 0; allowed++) {
    talik_error error = {""};
    countdown = allowed;
    const talik_status status = play(&given, &found, &error);
    left = atomic_exchange(&countdown, -1);
    refused += status != TALIK_OK;
    /* SuiteSparse may make do with less memory, and then rounds otherwise. */
    if (status == TALIK_OK)
      assert_relative(main_output(found), main_output(expected), 1e-6);
    else if (status != TALIK_OUT_OF_MEMORY || !strstr(error.message, "memory"))
      fail_msg("allocation %ld: %s", allowed, error.message);
    free(found);
  }
  free(expected);
  assert_true(refused > 100);
}

static void limit_load_to_a_file_and_back(void **state) {
  (void)state;
  fail_each_allocation((scenario){"materials: {soil: beiyin-clay}\n"
                                  "temperature: {profile: examples/borehole.csv}",
                                  .takes_the_wedge = true, .is_stored = true});
}

static void reading_a_mesh_file(void **state) {
  (void)state;
  fail_each_allocation(
      (scenario){"mesh: meshes/slope-0.msh\nmaterials: {soil: {" SOIL "}}", .only_checks = true});
}

static void stepping_with_dilation(void **state) {
  (void)state;
  fail_each_allocation((scenario){"materials: {soil: {" SOIL ", dilation: 15}}\n"
                                  "analysis: {type: gravity-stepping, max_settlement: 0.05, "
                                  "increment: 1, keep_steps: [1]}",
                                  .takes_the_wedge = true});
}

static void strength_reduction_with_loads_and_refinement(void **state) {
  (void)state;
  fail_each_allocation((scenario){"materials: {soil: {" SOIL ", model: mohr-coulomb}}\n"
                                  "water_table: 2\nseismic: {kh: 0.1}\n"
                                  "surcharges: [{from: 0, to: 2, pressure: 10}]\n"
                                  "analysis: {type: strength-reduction, accuracy: 0.2, "
                                  "max_elements: 16}",
                                  .takes_the_wedge = true});
}

static void heat_flow_with_factors_by_date(void **state) {
  (void)state;
  fail_each_allocation((scenario){"materials: {soil: {" SOIL ", thermal: {conductivity: 2, "
                                  "dry_density: 1500, water_content: 0.2}}}\n"
                                  "temperature: {initial: 1, surface: -5, duration: 10, "
                                  "max_step: 5}\nanalysis: {dates: [5, 10]}",
                                  .takes_the_wedge = true});
}

static void creep_in_time(void **state) {
  (void)state;
  fail_each_allocation((scenario){"materials: {soil: {" SOIL ", creep: {coefficient: 1e-12, "
                                  "stress_exponent: 3, stress_unit: kPa, time_unit: day}}}\n"
                                  "analysis: {type: creep, duration: 1}",
                                  .takes_the_wedge = true});
}

static void meshing_a_geometry(void **state) {
  assert_ok(gmsh_process_keep(*state));
  fail_each_allocation((scenario){"geometry: {surface: [[0, 6], [4, 6], [8, 3], [12, 3]], base: 0, "
                                  "size: 3}\nmaterials: {soil: {" SOIL "}}",
                                  .only_checks = true});
}

static void a_design_check(void **state) {
  (void)state;
  fail_each_allocation(
      (scenario){.yaml = "analysis: {type: ice-scour, model: ccore-undrained, depth: 2, "
                         "width: 30, rake: 165, undrained_strength: 25, "
                         "buoyant_unit_weight: 8}"});
}

int main(void) {
  SuiteSparse_config.malloc_func = failing_malloc;
  SuiteSparse_config.calloc_func = failing_calloc;
  json_set_alloc_funcs(failing_malloc, free);
  const struct CMUnitTest tests[] = {TEST(limit_load_to_a_file_and_back),
                                     TEST(reading_a_mesh_file),
                                     TEST(stepping_with_dilation),
                                     TEST(strength_reduction_with_loads_and_refinement),
                                     TEST(heat_flow_with_factors_by_date),
                                     TEST(creep_in_time),
                                     TEST(meshing_a_geometry),
                                     TEST(a_design_check)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
