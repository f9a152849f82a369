/* The sparse factor, judged by residuals that are found from the cells' own matrices. */
#include "support.h"

#include "numerics/linear/cholesky.h"

enum { CORNERS = 4, MOST_UNKNOWNS = 5, MOST_ROWS = CORNERS * MOST_UNKNOWNS };

typedef struct {
  int count, rows[MOST_ROWS];
  double entries[MOST_ROWS][MOST_ROWS];
} cell_matrix;

typedef struct {
  dissection layout;
  cholesky *matrix;
  linear_counters counters;
  int cell_count, size;
  cell_matrix *cells;
} random_system;

/* Σ v vᵀ over a few random v, and a little of the identity. */
static void fill_cell(uint64_t *seed, cell_matrix *cell) {
  for (int term = 0; term < 3; term++) {
    double v[MOST_ROWS];
    for (int i = 0; i < cell->count; i++)
      v[i] = random_between(seed, -1, 1);
    for (int i = 0; i < cell->count; i++)
      for (int j = 0; j < cell->count; j++)
        cell->entries[i][j] += v[i] * v[j] + 0.01 * (i == j);
  }
}

static void assemble(const random_system *system) {
  for (int part = 0; part < PARTS; part++)
    cholesky_clear(system->matrix, part);
  for (int c = 0; c < system->cell_count; c++) {
    const cell_matrix *cell = &system->cells[c];
    const int part = system->layout.part_of_cell[c];
    double *values = cholesky_values(system->matrix, part);
    for (int i = 0; i < cell->count; i++)
      for (int j = 0; j <= i; j++)
        values[cholesky_slot(system->matrix, part, cell->rows[i], cell->rows[j])] +=
            cell->entries[i][j];
  }
}

/* A grid whose nodes have from none to `most` unknowns. With few, it falls into pieces. */
static random_system *make_system(arena *memory, uint64_t *seed, int columns, int rows, int most,
                                  talik_vector_path path) {
  random_system *system = test_array(memory, 1, sizeof *system);
  const int nodes = (columns + 1) * (rows + 1);
  int *unknowns = test_array(memory, nodes, sizeof(int));
  int(*corners)[CORNERS] = test_array(memory, columns * rows, sizeof *corners);
  team *workers;
  for (int n = 0; n < nodes; n++)
    unknowns[n] = (int)random_between(seed, 0, most + 1);
  system->cell_count = columns * rows;
  for (int c = 0; c < system->cell_count; c++)
    for (int k = 0; k < CORNERS; k++)
      corners[c][k] = (c / columns + k / 2) * (columns + 1) + c % columns + k % 2;
  assert_ok(dissect(memory, &(cell_graph){nodes, system->cell_count, CORNERS, corners[0], unknowns},
                    &system->layout));
  assert_ok(team_create(memory, 1, path, &workers));
  assert_ok(cholesky_create(memory, &system->layout, workers, &system->counters, &system->matrix));
  system->size = system->layout.start[PARTS + 1];
  system->cells = test_array(memory, system->cell_count, sizeof *system->cells);
  for (int c = 0; c < system->cell_count; c++) {
    cell_matrix *cell = &system->cells[c];
    for (int k = 0; k < CORNERS; k++)
      for (int r = 0; r < unknowns[corners[c][k]]; r++)
        cell->rows[cell->count++] = system->layout.first_unknown[corners[c][k]] + r;
    fill_cell(seed, cell);
  }
  assemble(system);
  return system;
}

static void expect_solution(const random_system *system, const double *x, double *b) {
  for (const cell_matrix *cell = system->cells; cell < system->cells + system->cell_count; cell++)
    for (int i = 0; i < cell->count; i++)
      for (int j = 0; j < cell->count; j++)
        b[cell->rows[i]] -= cell->entries[i][j] * x[cell->rows[j]];
  for (int i = 0; i < system->size; i++)
    assert_near(b[i], 0, 1e-11);
}

static void solve_three_ways(arena *memory, uint64_t *seed, const random_system *system) {
  double *b[MOST_CARRIED + 1], *x[MOST_CARRIED + 1];
  for (int v = 0; v <= MOST_CARRIED; v++) {
    b[v] = test_array(memory, system->size, sizeof(double));
    x[v] = test_array(memory, system->size, sizeof(double));
    for (int i = 0; i < system->size; i++)
      x[v][i] = b[v][i] = random_between(seed, -1, 1);
  }
  assert_true(cholesky_factor(system->matrix, MOST_CARRIED, x));
  for (int v = 0; v <= MOST_CARRIED; v++) {
    (v < MOST_CARRIED ? cholesky_back : cholesky_solve)(system->matrix, x[v]);
    expect_solution(system, x[v], b[v]);
  }
}

static void every_shape_is_solved_on_every_vector_path(void **state) {
  uint64_t seed = 5;
  for (int trial = 0; trial < 60; trial++) {
    const int reach = trial < 54 ? 1 + trial / 4 : 30;
    const int columns = (int)random_between(&seed, 1, reach + 1),
              rows = (int)random_between(&seed, 1, reach + 1);
    solve_three_ways(*state, &seed,
                     make_system(*state, &seed, columns, rows, 1 + trial % MOST_UNKNOWNS,
                                 (talik_vector_path)(TALIK_VECTOR_PORTABLE + trial % 3)));
  }
}

static void a_negative_pivot_is_told_and_leaves_the_vector(void **state) {
  uint64_t seed = 6;
  const random_system *system = make_system(*state, &seed, 9, 7, 3, TALIK_VECTOR_BEST);
  double *x = test_array(*state, system->size, sizeof(double));
  for (int c = 0; c < system->cell_count; c++) {
    cell_matrix *cell = &system->cells[c];
    const double sound = cell->entries[0][0];
    if (cell->count == 0)
      continue;
    cell->entries[0][0] = c % 2 ? -100 : NAN;
    assemble(system);
    x[0] = 1;
    assert_false(cholesky_factor(system->matrix, 1, &x));
    assert_true(x[0] == 1);
    cell->entries[0][0] = sound;
  }
  assemble(system);
  solve_three_ways(*state, &seed, system);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(every_shape_is_solved_on_every_vector_path),
                                     TEST(a_negative_pivot_is_told_and_leaves_the_vector)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
