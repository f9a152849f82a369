#include "support.h"

#include "ground/mesh/cells.h"
#include "input/formats/file.h"
#include "input/formats/msh.h"
#include "solvers/fem/loads.h"
#include "solvers/fem/supports.h"

#include <stdlib.h>

talik_error test_error;

const soil benchmark_soil = {
    .unit_weight = 20, .young = 20000, .poisson = 0.49, .cohesion = 50, .friction = 20};

const stability_settings limit_load_settings = {
    .kind = STABILITY_LIMIT_LOAD,
    .search = {.tolerance = 1e-3, .max_iterations = 100},
    .stepping = {.max_settlement = 3, .max_iterations = 100}};

int open_arena(void **state) {
  *state = arena_create(NULL);
  return *state == NULL;
}

int close_arena(void **state) {
  arena_free(*state);
  return 0;
}

void check_near(double found, double expected, double tolerance, const char *file, int line) {
  if (fabs(found - expected) <= tolerance)
    return;
  print_error("%s:%d: %.12g is not within %.3g of %.12g\n", file, line, found, tolerance, expected);
  _fail(file, line);
}

void check_ok(talik_status status, const char *file, int line) {
  if (status == TALIK_OK)
    return;
  print_error("%s:%d: status %d: %s\n", file, line, status, test_error.message);
  _fail(file, line);
  abort(); /* not reached; tells the analyser so */
}

void *test_array(arena *memory, int count, size_t size) {
  void *items = arena_array(memory, (size_t)count, size);
  if (!items)
    abort();
  return items;
}

/* SplitMix64 */
double random_between(uint64_t *seed, double low, double high) {
  uint64_t z = *seed += UINT64_C(0x9e3779b97f4a7c15);
  z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
  z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
  return low + (high - low) * ldexp((double)((z ^ z >> 31) >> 11), -53);
}

mesh *rectangle_mesh(arena *memory, double width, double height, int columns, int rows,
                     double distortion) {
  uint64_t seed = 7;
  cell_list list = {.source = "rectangle",
                    .node_count = (columns + 1) * (rows + 1),
                    .cell_count = columns * rows};
  list.nodes = test_array(memory, list.node_count, sizeof *list.nodes);
  list.cells = test_array(memory, list.cell_count, sizeof *list.cells);
  for (int n = 0; n < list.node_count; n++) {
    const int i = n % (columns + 1), j = n / (columns + 1);
    const double shift = i > 0 && i < columns && j > 0 && j < rows ? distortion : 0;
    list.nodes[n][0] = (i + random_between(&seed, -shift, shift)) * width / columns;
    list.nodes[n][1] = (j + random_between(&seed, -shift, shift)) * height / rows;
  }
  for (int c = 0; c < list.cell_count; c++) {
    const int n = c + c / columns;
    list.cells[c] = (cell){.tag = c + 1,
                           .dimension = 2,
                           .node_count = 4,
                           .nodes = {n, n + 1, n + columns + 2, n + columns + 1}};
  }
  mesh *grid;
  assert_ok(mesh_from_cells(memory, &list, &grid, &test_error));
  return grid;
}

mesh *mesh_from_file(arena *memory, const char *path) {
  char *bytes;
  size_t length;
  mesh *grid;
  assert_ok(file_read(memory, path, LARGEST_MESH_FILE, &bytes, &length, &test_error));
  assert_ok(msh_parse(memory, path, bytes, length, &grid, &test_error));
  return grid;
}

model *uniform_model(arena *memory, const mesh *grid, int integration, soil ground) {
  model *body = test_array(memory, 1, sizeof *body);
  ground_surface surface;
  *body = (model){.grid = grid, .rule = gauss_rule_of(integration)};
  body->soils = test_array(memory, model_point_count(body), sizeof *body->soils);
  body->fixed = test_array(memory, grid->node_count, sizeof *body->fixed);
  for (int i = 0; i < model_point_count(body); i++)
    body->soils[i] = ground;
  assert_ok(supports_add_default(body, &test_error));
  assert_ok(ground_surface_of(memory, grid, &surface));
  assert_ok(loads_build(memory, &(site){0}, &surface, body, &test_error));
  body->monitor_point = ground_crest(grid, &surface);
  assert_true(mesh_locate(grid, body->monitor_point, &body->monitor));
  return body;
}

static const talik_options default_options = {0};

problem *problem_of(arena *memory, const model *body) {
  problem *task = test_array(memory, 1, sizeof *task);
  team *workers;
  assert_ok(team_create(memory, 0, TALIK_VECTOR_BEST, &workers));
  assert_ok(problem_create(memory, body, workers, &default_options,
                           test_array(memory, 1, sizeof(solver_counters)), task));
  return task;
}

stability_answer analyse_model(arena *memory, const model *body, stability_settings settings) {
  stability_answer answer;
  assert_ok(
      stability_analyse(memory, NULL, body, &settings, &default_options, &answer, &test_error));
  return answer;
}
