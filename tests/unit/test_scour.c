/* Passive resistance against published figures, closed forms and the finite elements. */
#include "analyses/scour/models.h"
#include "support.h"

static void sandwich_gives_the_reference_coefficients(void **state) {
  (void)state;
  /* By φ = 20°, 30°, 40°; then Kpγ, Kpc, and Kpc with adhesion; then δ = 0, φ/2, φ. */
  static const double expected[3][3][3] = {
      {{2.04, 2.58, 3.17}, {2.86, 3.65, 4.56}, {2.86, 4.12, 4.97}},
      {{3.00, 4.71, 7.10}, {3.46, 5.38, 7.76}, {3.46, 5.90, 8.05}},
      {{4.60, 10.07, 20.91}, {4.29, 8.78, 15.41}, {4.29, 9.36, 15.60}}};
  for (int i = 0; i < 3; i++)
    for (int k = 0; k < 3; k++) {
      const double phi = 20 + 10 * i;
      passive_face wall = {phi, phi * k / 2, 90, 0, false};
      assert_near(sandwich_for_weight(&wall).coefficient, expected[i][0][k], 0.0051);
      assert_near(sandwich_for_cohesion(&wall).coefficient, expected[i][1][k], 0.0051);
      wall.has_adhesion = true;
      assert_near(sandwich_for_cohesion(&wall).coefficient, expected[i][2][k], 0.0051);
    }
}

static void every_method_gives_rankine_for_a_smooth_wall(void **state) {
  (void)state;
  for (int phi = 5; phi <= 50; phi += 15) {
    const passive_face wall = {phi, 0, 90, 0, true};
    const double kp = pow(tan_deg(45 + phi / 2.0), 2);
    stress_field field;
    assert_relative(sandwich_for_weight(&wall).coefficient, kp, 1e-8);
    assert_relative(sandwich_for_cohesion(&wall).coefficient, 2 * sqrt(kp), 1e-8);
    assert_relative(coulomb_coefficient(&wall), kp, 1e-12);
    assert_true(sokolovski_solve(&wall, 2, 10, 5, 7, &field));
    assert_relative(field.normal, (20 + 14) * kp + 20 * sqrt(kp), 1e-8);
  }
}

/* Under sloping ground Rankine's thrust on a vertical plane is parallel to the surface. */
static void sandwich_gives_rankine_under_a_slope(void **state) {
  (void)state;
  const passive_face wall = {35, 20, 90, -20, false};
  const double c = cos_deg(20), root = sqrt(c * c - pow(cos_deg(35), 2));
  assert_relative(sandwich_for_weight(&wall).coefficient, c * (c + root) / (c - root), 1e-6);
}

static void characteristics_give_the_exact_weightless_field(void **state) {
  (void)state;
  const passive_face wall = {30, 30, 90, 0, true};
  const double normal = 1.5 * exp(2 * M_PI / 3 * tan_deg(30));
  stress_field field;
  assert_true(sokolovski_solve(&wall, 1, 0, 0, 1, &field));
  assert_relative(field.normal, normal, 5e-4);
  assert_relative(field.shear, normal * tan_deg(30), 5e-4);
  assert_true(sokolovski_solve(&wall, 1, 2, 0, 0, &field));
  print_message("characteristics: Kp = %.4f\n", hypot(field.normal, field.shear));
  assert_relative(hypot(field.normal, field.shear), 6.4, 0.03); /* Caquot and Kérisel */
}

static void stress_field_and_coulomb_enclose_the_sandwich(void **state) {
  (void)state;
  uint64_t seed = 7;
  for (int trial = 0; trial < 25; trial++) {
    passive_face wall = {.friction = random_between(&seed, 5, 50)};
    wall.wall_friction = wall.friction * fmin(1, random_between(&seed, 0, 1.3));
    wall.face = random_between(&seed, 90 - wall.friction, 90);
    const double upper = sandwich_for_weight(&wall).coefficient;
    assert_true(upper <= coulomb_coefficient(&wall) * (1 + 1e-8));
    stress_field field;
    if (sokolovski_fan(&wall) < 0)
      continue;
    assert_true(sokolovski_solve(&wall, 1, 2, 0, 0, &field));
    const double lower = hypot(field.normal, field.shear);
    assert_true(lower <= upper * 1.002 && lower > 0.75 * upper);
  }
}

/* Cells shrink towards the wall, and towards its top and its foot, at y = 0.5. */
static mesh *passive_wall_mesh(arena *memory, int columns, int rows) {
  mesh *grid = rectangle_mesh(memory, 1, 3, columns, 3 * rows, 0);
  bool *is_corner = test_array(memory, grid->node_count, sizeof(bool));
  for (int i = 0; i < Q8_SIDES * grid->element_count; i++)
    is_corner[grid->elements[i / Q8_SIDES][i % Q8_SIDES]] = true;
  for (int n = 0; n < grid->node_count; n++) {
    const point at = grid->nodes[n];
    if (is_corner[n])
      grid->nodes[n] = (point){3.5 * pow(at.x, 2.5), at.y < 1 ? 0.5 - 0.5 * pow(1 - at.y, 3)
                                                              : 0.5 + pow((at.y - 1) / 2, 2)};
  }
  for (int side = 0; side < Q8_SIDES * grid->element_count; side++) {
    int nodes[3];
    mesh_side_nodes(grid, side, nodes);
    const point a = grid->nodes[nodes[0]], b = grid->nodes[nodes[2]];
    grid->nodes[nodes[1]] = (point){(a.x + b.x) / 2, (a.y + b.y) / 2};
  }
  assert_ok(mesh_finish(memory, grid, &test_error));
  return grid;
}

static void finite_elements_lie_below_the_sandwich_near_caquot_and_kerisel(void **state) {
  const soil sand = {.unit_weight = 20, .young = 1e5, .poisson = 0.3, .friction = 30};
  const mesh *grid = passive_wall_mesh(*state, 48, 14);
  model *body = uniform_model(*state, grid, 2, sand);
  body->is_constant[LOAD_GRAVITY] = true;
  body->is_constant[LOAD_DISPLACEMENT] = false;
  body->loads[LOAD_DISPLACEMENT] = test_array(*state, grid->node_count, sizeof(double[2]));
  for (int n = 0; n < grid->node_count; n++)
    if (grid->nodes[n].x == 0 && grid->nodes[n].y > 0.5 - 1e-9) {
      body->fixed[n][1] = true;
      body->loads[LOAD_DISPLACEMENT][n][0] = 0.01;
    }
  stability_settings settings = limit_load_settings;
  settings.kind = STABILITY_LIMIT_REACTION;
  const double kp = analyse_model(*state, body, settings).limit.factor.value / (10 * cos_deg(30));
  print_message("finite elements: Kp = %.4f on %d elements\n", kp, grid->element_count);
  assert_true(kp <= sandwich_for_weight(&(passive_face){30, 30, 90, 0, false}).coefficient);
  assert_relative(kp, 6.4, 0.05);
}

static void the_dead_wedge_is_in_equilibrium(void **state) {
  (void)state;
  uint64_t seed = 11;
  for (int trial = 0; trial < 40; trial++) {
    keel ice = {
        .depth = 2, .width = 20, .unit_weight = 9, .side_factor = 0.5, .resultant_angle = 45};
    ice.rake = random_between(&seed, 90, 175);
    ice.friction = random_between(&seed, 15, 42);
    ice.wall_friction = ice.residual_friction = ice.friction - random_between(&seed, 0, 4);
    ice.cohesion = random_between(&seed, 0, 10);
    ice.mound_ratio = random_between(&seed, 0, 2);
    const drained_scour s = ccore_drained(&ice);
    const double thrust = s.weight_thrust + s.cohesion_thrust;
    const double level = thrust * cos_deg(s.thrust_angle), up = thrust * sin_deg(s.thrust_angle);
    assert_relative(s.horizontal, level + 2 * s.side_shear + s.base_shear, 1e-12);
    const double x =
        s.wedge.length + (s.wedge.apex - s.wedge.length) * s.thrust_height / s.wedge.height;
    assert_relative(s.horizontal * s.resultant_y + s.vertical * s.resultant_x,
                    level * s.thrust_height + up * x + s.base_normal * s.wedge.length / 2 +
                        2 * s.side_shear * s.wedge.height / 3,
                    1e-12);
    assert_near(s.resultant_x, s.wedge.apex * s.resultant_y / s.wedge.height, 1e-10);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(sandwich_gives_the_reference_coefficients),
      TEST(every_method_gives_rankine_for_a_smooth_wall),
      TEST(sandwich_gives_rankine_under_a_slope),
      TEST(characteristics_give_the_exact_weightless_field),
      TEST(stress_field_and_coulomb_enclose_the_sandwich),
      TEST(finite_elements_lie_below_the_sandwich_near_caquot_and_kerisel),
      TEST(the_dead_wedge_is_in_equilibrium)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
