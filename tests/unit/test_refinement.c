/* Local refinement keeps the ground, its groups and its angles, whatever is marked. */
#include "support.h"

#include "ground/mesh/refine.h"
#include "ground/mesh/thin_row.h"
#include "solvers/fem/recovery.h"

static double length_of(const mesh *grid, const mesh_group *curve) {
  double length = 0;
  for (int i = 0; i < curve->count; i++) {
    int nodes[3];
    mesh_side_nodes(grid, curve->members[i], nodes);
    const point a = grid->nodes[nodes[0]], b = grid->nodes[nodes[2]];
    length += hypot(a.x - b.x, a.y - b.y);
  }
  return length;
}

static double least_sine(const mesh *grid) {
  double least = 1;
  for (int side = 0; side < Q8_SIDES * grid->element_count; side++) {
    const int *corners = grid->elements[side / Q8_SIDES];
    const point at = grid->nodes[corners[side % 4]];
    const point a = grid->nodes[corners[(side + 1) % 4]], b = grid->nodes[corners[(side + 3) % 4]];
    least = fmin(least, ((a.x - at.x) * (b.y - at.y) - (a.y - at.y) * (b.x - at.x)) /
                            (hypot(a.x - at.x, a.y - at.y) * hypot(b.x - at.x, b.y - at.y)));
  }
  return least;
}

static mesh *refine_at_random(arena *memory, mesh *grid, int rounds) {
  refinement *tree;
  uint64_t seed = 8;
  assert_ok(refinement_create(memory, grid, &tree));
  for (int round = 0; round < rounds; round++) {
    const int before = grid->element_count;
    bool *marked = test_array(memory, before, sizeof *marked);
    for (int e = 0; e < before; e++)
      marked[e] = random_between(&seed, 0, before) < 6;
    assert_ok(refinement_split(tree, memory, marked, &grid, &test_error));
    assert_true(grid->element_count >= before);
  }
  return grid;
}

static void expect_benchmark_slope(arena *memory, const mesh *grid) {
  const gauss_rule rule = gauss_rule_of(3);
  const double *zero = test_array(memory, 9 * grid->element_count, sizeof(double));
  double total = 0, area;
  for (int e = 0; e < grid->element_count; e++) {
    element_integral(grid, &rule, e, zero, &area);
    total += area;
  }
  assert_true(grid->element_count > 500);
  assert_relative(total, 75 * 30 + 40 * 10, 1e-10);
  assert_relative(length_of(grid, &grid->boundary), 210 + sqrt(200), 1e-10);
  assert_relative(length_of(grid, mesh_group_named(grid->curves, grid->curve_count, "surface")),
                  65 + sqrt(200), 1e-10);
  assert_int_equal(grid->surfaces[0].count, grid->element_count);
}

static void area_outline_and_curves_are_kept(void **state) {
  expect_benchmark_slope(*state,
                         refine_at_random(*state, mesh_from_file(*state, "meshes/slope-0.msh"), 8));
}

static talik_status cut_at_random(void *seed, int element, int marked, int unmarked,
                                  double shares[2]) {
  (void)element, (void)marked, (void)unmarked;
  shares[0] = random_between(seed, 0.002, 0.96);
  shares[1] = shares[0] + random_between(seed, 0.01, 0.7) * (1 - shares[0]);
  return TALIK_OK;
}

static void a_thin_row_fits_any_marks_and_can_be_refined(void **state) {
  const mesh *base = mesh_from_file(*state, "meshes/slope-0.msh");
  for (uint64_t trial = 1; trial <= 10; trial++) {
    uint64_t seed = trial;
    bool *is_marked = test_array(*state, base->node_count, sizeof *is_marked);
    mesh lined;
    for (int n = 0; n < base->node_count; n++)
      is_marked[n] = random_between(&seed, 0, 1) < 0.3;
    assert_ok(
        mesh_with_thin_row(*state, base, is_marked, cut_at_random, &seed, &lined, &test_error));
    expect_benchmark_slope(*state, &lined);
    expect_benchmark_slope(*state, refine_at_random(*state, &lined, 2));
  }
}

static void no_angle_is_halved_twice(void **state) {
  const mesh *grid = refine_at_random(*state, rectangle_mesh(*state, 4, 3, 4, 3, 0), 12);
  assert_near(least_sine(grid), sqrt(0.5), 1e-9);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(area_outline_and_curves_are_kept),
                                     TEST(a_thin_row_fits_any_marks_and_can_be_refined),
                                     TEST(no_angle_is_halved_twice)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
