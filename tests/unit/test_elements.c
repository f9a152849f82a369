/* Elements, assembly and the linear solver against closed forms. */
#include "support.h"

#include "numerics/linear/vector.h"
#include "solvers/path/newton.h"

static const soil elastic_soil = {.unit_weight = 18, .young = 5e4, .poisson = 0.3, .cohesion = 1e9};

static double linear_field(point at, int k) {
  return k == 0 ? 1e-3 * (1 + 2 * at.x + 3 * at.y) : 1e-3 * (-2 + at.x - 4 * at.y);
}

static newton *solver_for(arena *memory, const model *body, double load_factor) {
  newton *solver = test_array(memory, 1, sizeof *solver);
  assert_ok(newton_create(memory, problem_of(memory, body), solver));
  solver->load_factor = load_factor;
  solver->tolerance = 1e-11;
  solver->is_exact = true;
  return solver;
}

static void patch_test_on_distorted_elements(void **state) {
  for (int order = 2; order <= 3; order++) {
    const mesh *grid = rectangle_mesh(*state, 3, 2, 7, 5, 0.24);
    model *body = uniform_model(*state, grid, order, elastic_soil);
    for (int i = 0; i < 3 * grid->boundary.count; i++) {
      int nodes[3];
      mesh_side_nodes(grid, grid->boundary.members[i / 3], nodes);
      body->fixed[nodes[i % 3]][0] = body->fixed[nodes[i % 3]][1] = true;
    }
    body->loads[LOAD_DISPLACEMENT] = test_array(*state, grid->node_count, sizeof(double[2]));
    body->is_constant[LOAD_DISPLACEMENT] = true;
    for (int k = 0; k < 2 * grid->node_count; k++)
      if (body->fixed[k / 2][k % 2])
        body->loads[LOAD_DISPLACEMENT][k / 2][k % 2] = linear_field(grid->nodes[k / 2], k % 2);
    newton *solver = solver_for(*state, body, 0);
    const space *layout = solver->task->layout;
    bool converged;
    solver->max_iterations = 1;
    assert_ok(newton_solve(solver, CONTROL_LOAD, &converged));
    for (int k = 0; k < 2 * grid->node_count; k++)
      assert_near(solver->u[layout->dof[k / 2][k % 2]], linear_field(grid->nodes[k / 2], k % 2),
                  1e-13);
    const double G = 5e4 / 2.6, lame = 5e4 * 0.3 / (1.3 * 0.4);
    const double stress[] = {-2e-3 * lame + 4e-3 * G, -2e-3 * lame - 8e-3 * G, -2e-3 * lame,
                             4e-3 * G};
    for (int i = 0; i < COMPONENTS * model_point_count(body); i++)
      assert_near(solver->material.stress[i / COMPONENTS][i % COMPONENTS], stress[i % COMPONENTS],
                  1e-8);
  }
}

/* s = γ H² / 2M, with the oedometric modulus M. The sizes leave parts empty and blocks part full.
 */
static void confined_column_settles_as_the_closed_form(void **state) {
  const int sizes[][2] = {{1, 1}, {1, 3}, {3, 3}, {17, 9}};
  for (int s = 0; s < COUNT_OF(sizes); s++) {
    const mesh *grid = rectangle_mesh(*state, 4, 10, sizes[s][0], sizes[s][1], 0);
    newton *solver = solver_for(*state, uniform_model(*state, grid, 3, elastic_soil), 1);
    bool converged;
    assert_ok(newton_solve(solver, CONTROL_LOAD, &converged));
    assert_true(converged);
    assert_int_equal(solver->iterations, 1);
    assert_relative(space_settlement(solver->task->layout, solver->u),
                    18 * 100 / (2 * 5e4 * 0.7 / (1.3 * 0.4)), 1e-10);
  }
}

static void factor_inverts_the_matrix_free_product(void **state) {
  const mesh *grid = mesh_from_file(*state, "meshes/slope-1.msh");
  newton *solver = solver_for(*state, uniform_model(*state, grid, 2, elastic_soil), 0);
  const space *layout = solver->task->layout;
  uint64_t seed = 4;
  material_state_evaluate(&solver->material, solver->u);
  assert_ok(newton_factor(solver));
  for (int i = 0; i < layout->unknowns; i++)
    solver->u[i] = random_between(&seed, -1, 1);
  apply_stiffness(layout, solver->material.tangents, solver->u, solver->product);
  cholesky_solve(layout->matrix, solver->product);
  for (int i = 0; i < layout->unknowns; i++)
    assert_near(solver->product[i], solver->u[i], 1e-9);
  const int *start = layout->layout.start;
  assert_true(start[1] > layout->unknowns / 3 && start[2] - start[1] > layout->unknowns / 3);
}

/* From a tenth of the distance to the solution, one iteration leaves a hundredth of the residual,
 * once so near that no Gauss point changes its regime. */
static void newton_converges_quadratically(void **state) {
  const mesh *grid = mesh_from_file(*state, "meshes/slope-0.msh");
  newton *solver = solver_for(*state, uniform_model(*state, grid, 3, benchmark_soil), 4);
  const int n = solver->task->layout->unknowns;
  double *solution = test_array(*state, n, sizeof *solution), left[2];
  bool converged;
  assert_ok(newton_solve(solver, CONTROL_LOAD, &converged));
  assert_true(converged && solver->iterations > 4 && solver->iterations < 15);
  COPY(solution, solver->u, n);
  solver->max_iterations = 1;
  for (int k = 0; k < 2; k++) {
    uint64_t seed = 6;
    for (int i = 0; i < n; i++)
      solver->u[i] = solution[i] + random_between(&seed, -1, 1) * (k ? 2e-8 : 2e-7);
    assert_ok(newton_solve(solver, CONTROL_LOAD, &converged));
    left[k] = solver->residual_norm;
  }
  assert_near(log10(left[0] / left[1]), 2, 0.05);
}

/* Strain, force, stiffness and substitution, all in one elastic solve. */
static void vector_paths_agree_within_rounding(void **state) {
  const model *body =
      uniform_model(*state, rectangle_mesh(*state, 3, 2, 11, 7, 0.2), 3, elastic_soil);
  const double *expected = NULL;
  for (talik_vector_path path = TALIK_VECTOR_PORTABLE; path <= TALIK_VECTOR_AVX512; path++) {
    const talik_options options = {0};
    solver_counters counters = {0};
    team *workers;
    problem task;
    newton solver;
    bool converged;
    assert_ok(team_create(*state, 2, path, &workers));
    assert_ok(problem_create(*state, body, workers, &options, &counters, &task));
    assert_ok(newton_create(*state, &task, &solver));
    solver.load_factor = 1;
    assert_ok(newton_solve(&solver, CONTROL_LOAD, &converged));
    expected = expected ? expected : solver.material.stress[0];
    for (int i = 0; i < COMPONENTS * model_point_count(body); i++)
      assert_near(solver.material.stress[i / COMPONENTS][i % COMPONENTS], expected[i], 1e-10);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(patch_test_on_distorted_elements), TEST(confined_column_settles_as_the_closed_form),
      TEST(factor_inverts_the_matrix_free_product), TEST(newton_converges_quadratically),
      TEST(vector_paths_agree_within_rounding)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
