/* Uses every function and every member of a release's header: released_caller MESH
 * With LISTS_RESULTS, also the functions that the first release lacks. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <talik.h>

#define SHOW_PLACE(type, member) printf(#type "." #member " at %zu\n", offsetof(type, member))

static talik_error error;

static void require(bool holds, const char *what) {
  if (holds)
    return;
  fprintf(stderr, "%s failed: %s\n", what, error.message);
  exit(1);
}

#define REQUIRE(condition) require(condition, #condition)

static void show_layout(void) {
  printf("sizes %zu %zu %zu %zu %zu\n", sizeof(talik_error), sizeof(talik_mesh),
         sizeof(talik_progress), sizeof(talik_options), sizeof(talik_array));
  printf("constants %d %d %d %d, %d %d %d %d\n", TALIK_OK, TALIK_SYSTEM_ERROR, TALIK_BAD_INPUT,
         TALIK_OUT_OF_MEMORY, TALIK_VECTOR_BEST, TALIK_VECTOR_PORTABLE, TALIK_VECTOR_AVX2,
         TALIK_VECTOR_AVX512);
  SHOW_PLACE(talik_mesh, node_count);
  SHOW_PLACE(talik_mesh, element_count);
  SHOW_PLACE(talik_mesh, nodes_per_element);
  SHOW_PLACE(talik_mesh, coordinates);
  SHOW_PLACE(talik_mesh, connectivity);
  SHOW_PLACE(talik_mesh, surfaces);
  SHOW_PLACE(talik_progress, stage);
  SHOW_PLACE(talik_progress, step);
  SHOW_PLACE(talik_progress, factor);
  SHOW_PLACE(talik_options, threads);
  SHOW_PLACE(talik_options, vector_path);
  SHOW_PLACE(talik_options, factors_only);
  SHOW_PLACE(talik_options, profile);
  SHOW_PLACE(talik_options, output);
  SHOW_PLACE(talik_options, interrupt);
  SHOW_PLACE(talik_options, on_progress);
  SHOW_PLACE(talik_options, context);
  SHOW_PLACE(talik_array, path);
  SHOW_PLACE(talik_array, units);
  SHOW_PLACE(talik_array, rank);
  SHOW_PLACE(talik_array, shape);
  SHOW_PLACE(talik_array, reals);
  SHOW_PLACE(talik_array, integers);
}

static void count_report(const talik_progress *progress, void *reports) {
  *(int *)reports += *progress->stage && progress->step >= 0;
}

static const char soil[] = "materials: {soil: {unit_weight: 20, young: 20 MPa, poisson: 0.49, "
                           "cohesion: 50, friction: 20}}";

static void run_the_benchmark(const char *mesh) {
  talik_case *input;
  talik_result *result;
  int reports = 0;
  const sig_atomic_t interrupted = 0;
  const talik_options options = {.threads = 1,
                                 .vector_path = TALIK_VECTOR_PORTABLE,
                                 .profile = true,
                                 .output = "old.h5",
                                 .interrupt = &interrupted,
                                 .on_progress = count_report,
                                 .context = &reports};
  REQUIRE(talik_case_parse(soil, ".", &input, &error) == TALIK_OK);
  REQUIRE(talik_case_set(input, "mesh", mesh, &error) == TALIK_OK);
  REQUIRE(talik_run(input, &options, &result, &error) == TALIK_OK);
  REQUIRE(reports > 0 && talik_result_number(result, "seconds_input") > 0);
  REQUIRE(talik_result_write(result, options.output, &error) == TALIK_OK);
  talik_result_free(result);
  talik_case_free(input);
}

#ifdef LISTS_RESULTS
static void list_it(const talik_result *result) {
  REQUIRE(strcmp(talik_version(), TALIK_VERSION) >= 0);
  REQUIRE(strcmp(talik_result_key(result, 0), "outcome") == 0 && !talik_result_key(result, 999));
  const talik_array *first = talik_result_array_at(result, 0);
  REQUIRE(talik_result_array(result, first->path) == first);
  REQUIRE(talik_result_document(result, talik_result_document_path(result, 0)));
}
#else
#define list_it(result)
#endif

static void read_it_back(void) {
  talik_case *input;
  talik_result *result;
  REQUIRE(talik_result_read("old.h5", &result, &error) == TALIK_OK);
  printf("%s at %.4f\n", talik_result_text(result, "outcome"),
         talik_result_number(result, "limit_load_factor"));
  REQUIRE(strstr(talik_result_summary(result), "4.25") && *talik_result_json(result) == '{');
  REQUIRE(!talik_result_warning(result, 100));
  list_it(result);
  const talik_array *nodes = talik_result_array(result, "/mesh/coordinates");
  const talik_array *elements = talik_result_array(result, "/mesh/connectivity");
  REQUIRE(nodes->rank == 2 && strcmp(nodes->units, "m") == 0 && elements->shape[1] == 8);
  const talik_mesh grid = {.node_count = (int)nodes->shape[0],
                           .element_count = (int)elements->shape[0],
                           .nodes_per_element = 8,
                           .coordinates = nodes->reals,
                           .connectivity = elements->integers};
  REQUIRE(talik_case_read("missing.yaml", &input, &error) == TALIK_BAD_INPUT);
  REQUIRE(talik_case_read("old.h5", &input, &error) == TALIK_OK);
  REQUIRE(talik_case_set_mesh(input, &grid, &error) == TALIK_OK);
  talik_result_free(result);
  REQUIRE(talik_check(input, NULL, &result, &error) == TALIK_OK);
  printf("%.0f elements from memory\n", talik_result_number(result, "elements"));
  talik_result_free(result);
  talik_case_free(input);
}

int main(int count, char **arguments) {
  REQUIRE(count == 2);
  show_layout();
  run_the_benchmark(arguments[1]);
  read_it_back();
  return 0;
}
