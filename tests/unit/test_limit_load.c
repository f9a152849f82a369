/* Limit loads against published values and the theorems of plasticity. */
#include "support.h"

#include "solvers/limit/q8_program.h"
#include "solvers/path/newton.h"

static stability_answer limit_of(arena *memory, const mesh *grid, soil ground) {
  return analyse_model(memory, uniform_model(memory, grid, 2, ground), limit_load_settings);
}

/* From tests/oracle, good to about 0.01%. */
static void benchmark_matches_on_every_level_and_rule(void **state) {
  const double reference[][2] = {{4.2548, 4.4693}, {4.1195, 4.2360}, {4.0566, 4.1209}};
  for (int level = 0; level < COUNT_OF(reference); level++) {
    const mesh *grid = mesh_from_file(*state, text_format(*state, "meshes/slope-%d.msh", level));
    for (int order = 2; order <= 3; order++) {
      factor_bracket found;
      const double expected = reference[level][order - 2];
      plastic_body body;
      assert_ok(q8_body(
          *state, problem_of(*state, uniform_model(*state, grid, order, benchmark_soil)), &body));
      assert_ok(factor_find(*state, &body, FACTOR_LOAD, &limit_load_settings.search, &found));
      assert_int_equal(found.verdict, OUTCOME_COLLAPSE);
      assert_relative(found.value, expected, 5e-4);
      assert_true(found.lower < expected * 1.0001 && found.upper > expected * 0.9999);
      assert_false(found.is_locked);
    }
  }
}

static double stepped_plateau(arena *memory, const mesh *grid, soil ground, double cap) {
  stability_settings settings = limit_load_settings;
  settings.kind = STABILITY_STEPPING;
  settings.stepping.max_settlement = cap;
  return analyse_model(memory, uniform_model(memory, grid, 2, ground), settings)
      .history.final.load_factor;
}

/* The cone program never reads E or ν, so the claim is also put to stepping, which does. */
static void limit_is_independent_of_elasticity(void **state) {
  const mesh *grid = mesh_from_file(*state, "meshes/slope-0.msh");
  const double limit = limit_of(*state, grid, benchmark_soil).limit.factor.value;
  const double elasticities[][2] = {{1e3, 0}, {2e4, 0.3}, {5e6, 0.499}};
  for (int i = 0; i < COUNT_OF(elasticities); i++) {
    soil ground = benchmark_soil;
    ground.young = elasticities[i][0];
    ground.poisson = elasticities[i][1];
    assert_relative(limit_of(*state, grid, ground).limit.factor.value, limit, 1e-9);
    assert_relative(stepped_plateau(*state, grid, ground, 2e7 / ground.young), limit, 1e-3);
  }
}

static void limit_is_proportional_to_cohesion_over_weight(void **state) {
  const mesh *grid = mesh_from_file(*state, "meshes/slope-0.msh");
  const double limit = limit_of(*state, grid, benchmark_soil).limit.factor.value;
  uint64_t seed = 5;
  for (int sample = 0; sample < 5; sample++) {
    soil ground = benchmark_soil;
    ground.cohesion = pow(10, random_between(&seed, -3, 5));
    ground.unit_weight = pow(10, random_between(&seed, -1, 2));
    assert_relative(limit_of(*state, grid, ground).limit.factor.value,
                    limit * (ground.cohesion / 50) / (ground.unit_weight / 20), 1e-6);
  }
}

/* A cut 10 m high on a rigid base. The log-spiral numbers are upper bounds, about 1.5% above the
 * exact ones, and the mesh adds a little. */
static void vertical_cut_is_near_its_log_spiral_number(void **state) {
  const double spirals[][2] = {{0, 3.831}, {30, 6.687}};
  mesh *grid = rectangle_mesh(*state, 1, 1, 24, 24, 0);
  for (int n = 0; n < grid->node_count; n++) {
    const point at = grid->nodes[n];
    grid->nodes[n] = (point){-14 * (1 - at.x) * (1.1 - at.x) / 1.1, 10 * at.y * (0.1 + at.y) / 1.1};
  }
  assert_ok(mesh_finish(*state, grid, &test_error));
  for (int i = 0; i < COUNT_OF(spirals); i++) {
    soil ground = benchmark_soil;
    ground.friction = spirals[i][0];
    model *body = uniform_model(*state, grid, 2, ground);
    for (int n = 0; n < grid->node_count; n++)
      if (grid->nodes[n].x == 0 && grid->nodes[n].y > 0)
        body->fixed[n][0] = false;
    const double number =
        analyse_model(*state, body, limit_load_settings).limit.factor.value * 200 / 50;
    assert_relative(number, spirals[i][1], 0.025);
  }
}

static void friction_alone_gives_all_or_nothing(void **state) {
  const mesh *grid = mesh_from_file(*state, "meshes/slope-0.msh");
  const struct {
    double cohesion, friction;
    outcome verdict;
  } cases[] = {{0, 0, OUTCOME_UNSTABLE},    {0, 30, OUTCOME_UNSTABLE}, {0, 50, OUTCOME_UNBOUNDED},
               {50, 50, OUTCOME_UNBOUNDED}, {50, 0, OUTCOME_COLLAPSE}, {50, 40, OUTCOME_COLLAPSE}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    soil ground = benchmark_soil;
    ground.cohesion = cases[i].cohesion;
    ground.friction = cases[i].friction;
    const stability_answer answer = limit_of(*state, grid, ground);
    assert_int_equal(answer.verdict, cases[i].verdict);
    assert_false(answer.lacks_state);
  }
}

static void level_ground_is_unbounded_even_without_friction(void **state) {
  for (int friction = 0; friction <= 20; friction += 20) {
    soil ground = benchmark_soil;
    ground.friction = friction;
    assert_int_equal(limit_of(*state, rectangle_mesh(*state, 20, 10, 8, 5, 0.2), ground).verdict,
                     OUTCOME_UNBOUNDED);
  }
}

static void every_early_stop_is_undecided_with_a_true_bracket(void **state) {
  const mesh *grid = mesh_from_file(*state, "meshes/slope-0.msh");
  stability_settings settings = limit_load_settings;
  for (settings.search.max_iterations = 1; settings.search.max_iterations < 8;
       settings.search.max_iterations++) {
    const stability_answer answer =
        analyse_model(*state, uniform_model(*state, grid, 2, benchmark_soil), settings);
    assert_int_equal(answer.verdict, OUTCOME_UNDECIDED);
    assert_true(isnan(answer.limit.factor.value));
    assert_true(answer.limit.factor.lower < 4.2548 && answer.limit.factor.upper > 4.2548);
  }
}

static void stored_state_is_an_equilibrium_near_collapse(void **state) {
  const model *body =
      uniform_model(*state, mesh_from_file(*state, "meshes/slope-0.msh"), 2, benchmark_soil);
  const stability_answer answer = analyse_model(*state, body, limit_load_settings);
  newton solver;
  bool converged;
  assert_ok(newton_create(*state, problem_of(*state, body), &solver));
  solver.load_factor = answer.history.final.load_factor;
  solver.tolerance = 1e-9;
  assert_ok(newton_solve(&solver, CONTROL_LOAD, &converged));
  assert_true(converged);
  assert_relative(solver.load_factor, 0.99 * answer.limit.factor.value, 1e-12);
  assert_relative(answer.history.path[answer.history.length - 1].settlement,
                  space_settlement(solver.task->layout, solver.u), 5e-3);
}

static void threads_and_vector_paths_agree(void **state) {
  const model *body =
      uniform_model(*state, mesh_from_file(*state, "meshes/slope-0.msh"), 3, benchmark_soil);
  stability_settings settings = limit_load_settings;
  for (settings.kind = 0; settings.kind <= STABILITY_STEPPING; settings.kind++) {
    const stability_answer expected = analyse_model(*state, body, settings);
    for (int variant = 0; variant < 3 * VECTOR_PATHS; variant++) {
      const talik_options options = {.threads = 1 + variant % 3,
                                     .vector_path = (talik_vector_path)(variant / 3)};
      /* Threads change nothing at all. Instruction sets change the rounding, which moves the last
       * iterate well within the solver's tolerance. */
      const double tolerance = options.vector_path == TALIK_VECTOR_BEST ? 0 : 1e-7;
      stability_answer found;
      assert_ok(stability_analyse(*state, NULL, body, &settings, &options, &found, &test_error));
      assert_relative(found.limit.factor.value, expected.limit.factor.value, tolerance);
      for (int k = 0; k < 2 * body->grid->node_count; k++)
        assert_near(found.history.final.displacement[k / 2][k % 2],
                    expected.history.final.displacement[k / 2][k % 2], 1000 * tolerance);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(benchmark_matches_on_every_level_and_rule),
                                     TEST(limit_is_independent_of_elasticity),
                                     TEST(limit_is_proportional_to_cohesion_over_weight),
                                     TEST(vertical_cut_is_near_its_log_spiral_number),
                                     TEST(friction_alone_gives_all_or_nothing),
                                     TEST(level_ground_is_unbounded_even_without_friction),
                                     TEST(every_early_stop_is_undecided_with_a_true_bracket),
                                     TEST(stored_state_is_an_equilibrium_near_collapse),
                                     TEST(threads_and_vector_paths_agree)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
