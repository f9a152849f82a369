/* The proof's check, on fields that are built by hand and whose factors have closed forms. Each is
 * then spoiled in one way at a time. */
#include "support.h"

#include "solvers/bounds/proof_check.h"

enum { CELLS = 3, X = 0, Y = 1 };
typedef enum { INSIDE, BASE, RIGHT, TOP, LEFT } edge;

static const double width = 3, height = 4, cohesion = 30, friction = 25, step = 1e-4;

static double tangent(double degrees) {
  return tan(degrees * RADIANS_PER_DEGREE);
}

static double reduced_angle(double divisor) {
  return atan(tangent(friction) / divisor);
}

static double passive_ratio(double divisor) {
  return pow(tan(M_PI / 4 + reduced_angle(divisor) / 2), 2);
}

/* The total stress that crushes an unconfined block with the pore pressure u. */
static double crushing_stress(double divisor, double u) {
  const double ratio = passive_ratio(divisor);
  return 2 * cohesion / divisor * sqrt(ratio) - (ratio - 1) * u;
}

static edge edge_of(const bound *block, int side) {
  const point n = side_normal(&block->net, side);
  if (side_across(&block->net, side) >= 0)
    return INSIDE;
  return n.y < 0 ? BASE : n.y > 0 ? TOP : n.x > 0 ? RIGHT : LEFT;
}

/* These loops declare `side` and `cell`. */
#define EACH_SIDE(block, which)                                                                    \
  for (int side = 0; side < 3 * (block)->net.count; side++)                                        \
    if (edge_of(block, side) == (which))

#define EACH_CELL(block)                                                                           \
  for (bound_cell *cell = (block)->cells; cell < (block)->cells + (block)->net.count; cell++)

static void hold(bound *block, edge which, int axis, bool holds, double motion) {
  EACH_SIDE(block, which) {
    block->cells[side / 3].holds[side % 3][axis] = holds;
    block->cells[side / 3].motion[side % 3][axis] = motion;
  }
}

static void pull(bound *block, edge which, int set, int axis, double traction) {
  EACH_SIDE(block, which) {
    for (int end = 0; end < 2; end++)
      block->cells[side / 3].traction[set][side % 3][axis][end] = traction;
  }
}

static void weigh(bound *block, int set, double unit_weight) {
  EACH_CELL(block) {
    for (int c = 0; c < 3; c++)
      cell->body_force[set][Y][c] = -unit_weight;
  }
}

static void cut_off(bound *block, double tension) {
  EACH_CELL(block) {
    cell->ground.has_cut_off = true;
    cell->ground.tension = tension;
  }
}

/* A weightless block on rollers, with the pore pressure u. Its triangles' diagonals rise. */
static bound *block_of(arena *memory, int degree, double u) {
  bound *block = test_array(memory, 1, sizeof *block);
  triangle_mesh *net = &block->net;
  *net = (triangle_mesh){.memory = memory, .vertex_count = (CELLS + 1) * (CELLS + 1)};
  net->vertices = test_array(memory, net->vertex_count, sizeof *net->vertices);
  net->faces = test_array(memory, 2 * CELLS * CELLS, sizeof *net->faces);
  for (int v = 0; v < net->vertex_count; v++) {
    const int column = v % (CELLS + 1), row = v / (CELLS + 1), above = v + CELLS + 1;
    net->vertices[v].at = (point){width * column / CELLS, height * row / CELLS};
    if (column == CELLS || row == CELLS)
      continue;
    net->faces[net->count++] = (face){.corner = {v, v + 1, above + 1}};
    net->faces[net->count++] = (face){.corner = {v, above + 1, above}};
  }
  assert_ok(triangles_link(net));
  block->degree = degree;
  block->cells = test_array(memory, net->count, sizeof *block->cells);
  block->field = test_array(memory, 3 * net->count * bernstein_count(degree), sizeof(double));
  block->slips = test_array(memory, 3 * net->count, sizeof(bool));
  EACH_CELL(block) {
    *cell = (bound_cell){
        .ground = {.model = MOHR_COULOMB, .young = 2e4, .poisson = 0.3, .friction = friction},
        .cohesion = {cohesion, cohesion, cohesion},
        .pore_pressure[CONSTANT] = {u, u, u}};
  }
  hold(block, BASE, Y, true, 0);
  return block;
}

/* A linear field's coefficient is its value here. */
static point control_point(const bound *block, int t, int index) {
  point p[3];
  face_corners(&block->net, t, p);
  return (point){bernstein_of_linear(block->degree, index, (double[]){p[0].x, p[1].x, p[2].x}),
                 bernstein_of_linear(block->degree, index, (double[]){p[0].y, p[1].y, p[2].y})};
}

static double *coefficient(bound *block, int components, int t, int index) {
  return block->field + components * (t * bernstein_count(block->degree) + index);
}

/* The effective stress in a column under a pressure on its top, and under its weight. */
static bound *column(arena *memory, int degree, double u, double pressure, double unit_weight) {
  bound *block = block_of(memory, degree, u);
  for (int t = 0; t < block->net.count; t++)
    for (int i = 0; i < bernstein_count(degree); i++) {
      double *stress = coefficient(block, 3, t, i);
      stress[X] = u;
      stress[Y] = u - pressure - unit_weight * (height - control_point(block, t, i).y);
    }
  return block;
}

/* It carries a pressure that is multiplied, so the factor to claim is that pressure. */
static bound *pressed_column(arena *memory, int degree, double u, double pressure) {
  bound *block = column(memory, degree, u, pressure, 0);
  pull(block, TOP, SCALED, Y, -1);
  return block;
}

/* The top falls by `shortening`, and the block spreads by `spreading` times that strain. */
static bound *squeezed(arena *memory, int degree, double u, double shortening, double spreading) {
  bound *block = block_of(memory, degree, u);
  for (int t = 0; t < block->net.count; t++)
    for (int i = 0; i < bernstein_count(degree); i++) {
      const point at = control_point(block, t, i);
      coefficient(block, 2, t, i)[X] = spreading * shortening * at.x / height;
      coefficient(block, 2, t, i)[Y] = -shortening * at.y / height;
    }
  return block;
}

static bound *pressed_block(arena *memory, int degree, double u, double spreading) {
  bound *block = squeezed(memory, degree, u, 1, spreading);
  pull(block, TOP, SCALED, Y, -1);
  return block;
}

static bool is_in_wedge(const bound *block, int t) {
  const point centre = face_centre(&block->net, t);
  return centre.y / height > centre.x / width;
}

/* Coulomb's wedge behind a vertical cut. It leaves the block's diagonal at an angle. */
static bound *wedge(arena *memory, int degree, double u, double unit_weight, double angle) {
  const double descent = atan2(height, width) - angle;
  bound *block = block_of(memory, degree, u);
  weigh(block, SCALED, unit_weight);
  hold(block, BASE, X, true, 0);
  hold(block, RIGHT, X, true, 0);
  for (int t = 0; t < block->net.count; t++)
    for (int i = 0; is_in_wedge(block, t) && i < bernstein_count(degree); i++)
      COPY(coefficient(block, 2, t, i), ((double[]){-cos(descent), -sin(descent)}), 2);
  EACH_SIDE(block, INSIDE) {
    block->slips[side] =
        is_in_wedge(block, side / 3) && !is_in_wedge(block, side_across(&block->net, side) / 3);
  }
  return block;
}

/* From the balance of forces on the wedge, which the check does not use. */
static double wedge_safety(double u, double unit_weight) {
  const double length = hypot(width, height), weight = unit_weight * width * height / 2;
  return (cohesion * length + (weight * width / length - u * length) * tangent(friction)) /
         (weight * height / length);
}

static int first_slip(const bound *block) {
  int side = 0;
  while (!block->slips[side])
    side++;
  return side;
}

#define assert_refused(factor) assert_true(isnan(factor))
#define EACH_DEGREE_AND_PRESSURE()                                                                 \
  for (int degree = 2; degree <= MOST_DEGREE; degree++)                                            \
    for (int u = 0; u <= 8; u += 8)

static void a_column_is_proved_up_to_the_load_that_crushes_it(void **state) {
  EACH_DEGREE_AND_PRESSURE() {
    const double limit = crushing_stress(1, u), beyond = limit * (1 + step);
    assert_near(check_lower(pressed_column(*state, degree, u, limit), FACTOR_LOAD, limit), limit,
                0);
    assert_refused(check_lower(pressed_column(*state, degree, u, beyond), FACTOR_LOAD, beyond));
    bound *heavy = column(*state, degree, u, 0, limit / height);
    weigh(heavy, SCALED, 1 / height);
    assert_near(check_lower(heavy, FACTOR_LOAD, limit), limit, 0);
    assert_refused(check_lower(heavy, FACTOR_LOAD, beyond));
    assert_refused(check_lower(heavy, FACTOR_LOAD, limit * (1 - step)));
  }
}

static void a_column_is_proved_up_to_its_factor_of_safety(void **state) {
  const double safety = 1.7, unit_weight = 5;
  EACH_DEGREE_AND_PRESSURE() {
    const double pressure = crushing_stress(safety, u) - unit_weight * height;
    bound *block = column(*state, degree, u, pressure, unit_weight);
    weigh(block, CONSTANT, unit_weight);
    pull(block, TOP, SCALED, Y, -pressure);
    assert_near(check_lower(block, FACTOR_SAFETY, safety), safety, 0);
    assert_near(check_lower(block, FACTOR_SAFETY, 1), 1, 0);
    assert_refused(check_lower(block, FACTOR_SAFETY, safety * (1 + step)));
  }
}

static void both_bounds_give_the_reaction_of_a_platen(void **state) {
  EACH_DEGREE_AND_PRESSURE() {
    const double limit = crushing_stress(1, u);
    bound *lower = column(*state, degree, u, limit, 0),
          *beyond = column(*state, degree, u, limit * (1 + step), 0),
          *upper = squeezed(*state, degree, u, 1, passive_ratio(1));
    hold(lower, TOP, Y, true, -1);
    hold(beyond, TOP, Y, true, -1);
    hold(upper, TOP, Y, true, -1);
    assert_relative(check_lower(lower, FACTOR_REACTION, 1e9), limit * width, 1e-12);
    assert_refused(check_lower(beyond, FACTOR_REACTION, 1));
    assert_relative(check_upper(upper, FACTOR_REACTION, 1e-9), limit * width, 1e-12);
    for (int set = 0; set < LOAD_SETS; set++) { /* a load on the platen spares it that force */
      pull(lower, TOP, set, Y, -5);
      pull(upper, TOP, set, Y, -5);
      const double left = (limit - 5 * (set + 1)) * width;
      assert_relative(check_lower(lower, FACTOR_REACTION, 1), left, 1e-12);
      assert_relative(check_upper(upper, FACTOR_REACTION, 1), left, 1e-12);
    }
  }
}

static void a_squeezed_block_gives_its_load_whatever_is_claimed(void **state) {
  EACH_DEGREE_AND_PRESSURE() {
    bound *block = pressed_block(*state, degree, u, passive_ratio(1));
    assert_relative(check_upper(block, FACTOR_LOAD, 1), crushing_stress(1, u), 1e-12);
    weigh(block, CONSTANT, 5);
    assert_relative(check_upper(block, FACTOR_LOAD, 1), crushing_stress(1, u) - 5 * height / 2,
                    1e-12);
  }
}

static void a_wedge_proves_coulombs_factor_and_no_less(void **state) {
  EACH_DEGREE_AND_PRESSURE() {
    const double safety = wedge_safety(u, 20), above = safety * (1 + step),
                 below = safety * (1 - step);
    assert_near(
        check_upper(wedge(*state, degree, u, 20, reduced_angle(above)), FACTOR_SAFETY, above),
        above, 0);
    assert_refused(
        check_upper(wedge(*state, degree, u, 20, reduced_angle(below)), FACTOR_SAFETY, below));
    const double load = check_upper(wedge(*state, degree, u, 20, reduced_angle(1)), FACTOR_LOAD, 1);
    assert_near(wedge_safety(u, 20 * load), 1, 1e-12);
  }
}

static void a_cut_off_limits_the_effective_tension(void **state) {
  const double tension = 12;
  EACH_DEGREE_AND_PRESSURE() {
    const double limit = tension - u, beyond = limit * (1 + step);
    bound *lower = column(*state, degree, u, -limit, 0),
          *torn = column(*state, degree, u, -beyond, 0),
          *upper = squeezed(*state, degree, u, -1, 0);
    pull(lower, TOP, SCALED, Y, 1);
    pull(torn, TOP, SCALED, Y, 1);
    pull(upper, TOP, SCALED, Y, 1);
    assert_near(check_lower(torn, FACTOR_LOAD, beyond), beyond, 0);
    assert_relative(check_upper(upper, FACTOR_LOAD, 1), cohesion / tangent(friction) - u, 1e-12);
    cut_off(lower, tension);
    cut_off(torn, tension);
    cut_off(upper, tension);
    assert_near(check_lower(lower, FACTOR_LOAD, limit), limit, 0);
    assert_refused(check_lower(torn, FACTOR_LOAD, beyond));
    assert_relative(check_upper(upper, FACTOR_LOAD, 1), limit, 1e-12);
  }
}

static void a_factor_of_safety_divides_the_cut_off_unless_it_is_kept(void **state) {
  const double tension = 12, safety = 1.5, u = 2;
  for (int keeps = 0; keeps < 2; keeps++)
    for (int sign = -1; sign <= 1; sign += 2) {
      const double traction = ((keeps ? tension : tension / safety) - u) * (1 + sign * step);
      bound *both[] = {column(*state, 2, u, -traction, 0), squeezed(*state, 2, u, -1, 0)};
      for (bound_side side = 0; side < BOUND_SIDES; side++) {
        pull(both[side], TOP, CONSTANT, Y, traction);
        cut_off(both[side], tension);
        EACH_CELL(both[side]) {
          cell->ground.keeps_tension = keeps;
        }
      }
      assert_int_equal(check_lower(both[BOUND_LOWER], FACTOR_SAFETY, safety) == safety, sign < 0);
      assert_int_equal(check_upper(both[BOUND_UPPER], FACTOR_SAFETY, safety) == safety, sign > 0);
    }
}

static void add_stress(bound *block, int first, int end, int component, double stress) {
  for (int t = first; t < end; t++)
    for (int i = 0; i < bernstein_count(block->degree); i++)
      coefficient(block, 3, t, i)[component] += stress;
}

/* The pressure is far from yield, so only the balance can refuse these. */
static void stresses_must_balance_within_across_and_on_the_outline(void **state) {
  const double pressure = 20, nudge = pressure * step;
  const int middle = CELLS * CELLS, shear = 2;
  for (int component = 0; component < 3; component++) {
    bound *within = pressed_column(*state, 3, 0, pressure),
          *across = pressed_column(*state, 3, 0, pressure),
          *outline = pressed_column(*state, 3, 0, pressure);
    assert_near(check_lower(within, FACTOR_LOAD, pressure), pressure, 0);
    coefficient(within, 3, middle, bernstein_index((exponents){{1, 1, 1}}))[component] += nudge;
    add_stress(across, middle, middle + 1, component, nudge);
    add_stress(outline, 0, outline->net.count, component, nudge);
    assert_refused(check_lower(within, FACTOR_LOAD, pressure));
    assert_refused(check_lower(across, FACTOR_LOAD, pressure));
    assert_refused(check_lower(outline, FACTOR_LOAD, pressure));
  }
  bound *block = pressed_column(*state, 2, 0, pressure);
  block->cells[middle].pore_pressure[CONSTANT][1] = nudge;
  assert_refused(check_lower(block, FACTOR_LOAD, pressure));

  block = pressed_column(*state, 2, 0, pressure);
  add_stress(block, 0, block->net.count, shear, 1);
  pull(block, TOP, CONSTANT, X, 1);
  pull(block, RIGHT, CONSTANT, Y, 1);
  pull(block, LEFT, CONSTANT, Y, -1);
  assert_refused(check_lower(block, FACTOR_LOAD, pressure)); /* rollers take no shear */
  hold(block, BASE, X, true, 0);
  assert_near(check_lower(block, FACTOR_LOAD, pressure), pressure, 0);
  hold(block, BASE, Y, false, 0);
  assert_refused(check_lower(block, FACTOR_LOAD, pressure));
}

static void one_weak_corner_refuses_the_stresses(void **state) {
  const double limit = crushing_stress(1, 0);
  for (int corner = 0; corner < 3 * 2 * CELLS * CELLS; corner++) {
    bound *block = pressed_column(*state, 2, 0, limit);
    block->cells[corner / 3].cohesion[corner % 3] *= 1 - step;
    assert_refused(check_lower(block, FACTOR_LOAD, limit));
    block->cells[corner / 3].cohesion[corner % 3] = cohesion;
    block->cells[corner / 3].ground.friction *= 1 - step;
    assert_refused(check_lower(block, FACTOR_LOAD, limit));
  }
}

static void a_mechanism_must_obey_the_flow_rule(void **state) {
  assert_refused(
      check_upper(pressed_block(*state, 2, 0, passive_ratio(1) * (1 - step)), FACTOR_LOAD, 1));
  assert_refused(check_upper(wedge(*state, 2, 0, 20, reduced_angle(1) - step), FACTOR_LOAD, 1));
  assert_true(check_upper(pressed_block(*state, 2, 0, passive_ratio(1) * (1 + step)), FACTOR_LOAD,
                          1) > crushing_stress(1, 0));
  for (int sign = -1; sign <= 1; sign++) { /* clay keeps its volume */
    bound *clay = pressed_block(*state, 2, 0, 1 + sign * step);
    EACH_CELL(clay) {
      cell->ground.friction = 0;
    }
    if (sign)
      assert_refused(check_upper(clay, FACTOR_LOAD, 1));
    else
      assert_relative(check_upper(clay, FACTOR_LOAD, 1), 2 * cohesion, 1e-12);
  }
}

static void a_mechanism_must_follow_its_supports(void **state) {
  bound *block = pressed_block(*state, 2, 0, passive_ratio(1));
  hold(block, BASE, X, true, 0);
  assert_refused(check_upper(block, FACTOR_LOAD, 1));
  block = squeezed(*state, 2, 0, 0.5, passive_ratio(1));
  hold(block, TOP, Y, true, -1);
  assert_refused(check_upper(block, FACTOR_REACTION, 1));
  /* The work of a support that moves is counted only as a reaction. */
  block = pressed_block(*state, 2, 0, passive_ratio(1));
  hold(block, TOP, Y, true, -1);
  assert_refused(check_upper(block, FACTOR_LOAD, 1));
}

static void a_jump_must_lie_in_the_soil_of_one_side(void **state) {
  bound *block = wedge(*state, 2, 0, 20, reduced_angle(1));
  const int side = first_slip(block), other = side_across(&block->net, side);
  const double load = check_upper(block, FACTOR_LOAD, 1);
  block->slips[other] = true;
  assert_refused(check_upper(block, FACTOR_LOAD, 1));
  block->slips[side] = false;
  assert_relative(check_upper(block, FACTOR_LOAD, 1), load, 1e-12);
  for (int c = 0; c < 3; c++)
    block->cells[other / 3].cohesion[c] *= 2;
  assert_relative(check_upper(block, FACTOR_LOAD, 1), load * (CELLS + 1) / CELLS, 1e-12);
  block->slips[other] = false;
  assert_refused(check_upper(block, FACTOR_LOAD, 1));
}

static void the_loads_must_do_work(void **state) {
  bound *rising = wedge(*state, 2, 0, -20, reduced_angle(1)), *still = squeezed(*state, 2, 0, 0, 1);
  weigh(still, SCALED, 20);
  assert_refused(check_upper(rising, FACTOR_LOAD, 1));
  assert_refused(check_upper(rising, FACTOR_SAFETY, 1));
  assert_refused(check_upper(still, FACTOR_LOAD, 1));
  assert_refused(check_upper(still, FACTOR_SAFETY, 1));
}

static void a_factor_must_be_a_positive_number(void **state) {
  const double claims[] = {0, -1, NAN, -INFINITY};
  for (int k = 0; k < COUNT_OF(claims); k++) {
    assert_refused(check_lower(column(*state, 2, 0, 0, 0), FACTOR_LOAD, claims[k]));
    assert_refused(check_lower(column(*state, 2, 0, 0, 0), FACTOR_SAFETY, claims[k]));
    bound *clay = pressed_block(*state, 2, 0, 1);
    EACH_CELL(clay) {
      cell->ground.friction = 0;
    }
    assert_refused(check_upper(clay, FACTOR_SAFETY, claims[k]));
  }
}

static bound *sound_bound(arena *memory, bound_side side) {
  bound *block = side == BOUND_LOWER ? pressed_column(memory, 2, 4, 20)
                                     : pressed_block(memory, 2, 4, passive_ratio(1));
  cut_off(block, 12);
  return block;
}

static double load_of(const bound *block, bound_side side) {
  return (side == BOUND_LOWER ? check_lower : check_upper)(block, FACTOR_LOAD, 20);
}

static void what_is_no_number_proves_nothing(void **state) {
  for (bound_side side = 0; side < BOUND_SIDES; side++) {
    bound *block = sound_bound(*state, side);
    bound_cell *cell = &block->cells[0];
    double *const places[] = {&block->field[7],
                              &block->net.vertices[5].at.x,
                              &cell->body_force[CONSTANT][X][1],
                              &cell->pore_pressure[SCALED][2],
                              &cell->traction[CONSTANT][0][Y][1],
                              &cell->ground.friction,
                              &cell->cohesion[1],
                              &cell->ground.tension};
    const int strengths = 2; /* the last ones, which may be infinite */
    for (int k = 0; k < COUNT_OF(places); k++) {
      const double kept = *places[k];
      assert_true(load_of(block, side) > 0);
      *places[k] = NAN;
      assert_refused(load_of(block, side));
      *places[k] = k < COUNT_OF(places) - strengths ? INFINITY : NAN;
      assert_refused(load_of(block, side));
      *places[k] = kept;
    }
  }
}

static void the_triangles_must_be_upright_and_joined(void **state) {
  bound *lower = column(*state, 2, 0, 0, 5), *upper = squeezed(*state, 2, 0, 0, 1);
  weigh(lower, CONSTANT, 5);
  assert_near(check_lower(lower, FACTOR_SAFETY, 1), 1, 0);
  assert_near(check_upper(upper, FACTOR_REACTION, 1), 0, 0);
  for (int v = 0; v < lower->net.vertex_count; v++)
    upper->net.vertices[v].at.x = lower->net.vertices[v].at.x *= -1;
  assert_refused(check_lower(lower, FACTOR_SAFETY, 1));
  assert_refused(check_upper(upper, FACTOR_REACTION, 1));
  for (bound_side side = 0; side < BOUND_SIDES; side++) {
    bound *block = sound_bound(*state, side);
    block->net.faces[1].across[0] = -1; /* its neighbour still names it */
    assert_refused(load_of(block, side));
    block->net.count = 0;
    assert_refused(load_of(block, side));
  }
}

/* Both fields are exact, so whatever is accepted must stay on its side of the true load. */
static void no_tampering_proves_a_false_load(void **state) {
  uint64_t seed = 23;
  int refused[BOUND_SIDES] = {0}, trials = 2000;
  for (int trial = 0; trial < trials; trial++) {
    const int degree = 2 + trial / 3 % (MOST_DEGREE - 1);
    const double u = random_between(&seed, 0, 10), limit = crushing_stress(1, u);
    const double size = pow(10, random_between(&seed, -5, 0)), claimed = limit * (1 + size / 2);
    bound *blocks[] = {pressed_column(*state, degree, u, claimed),
                       pressed_block(*state, degree, u, passive_ratio(1) * (1 + trial % 3))};
    for (bound_side side = 0; side < BOUND_SIDES; side++) {
      bound *block = blocks[side];
      const int components = side == BOUND_LOWER ? 3 : 2;
      const int count = components * block->net.count * bernstein_count(degree);
      for (int k = 0; k <= trial % 5; k++)
        block->field[(int)random_between(&seed, 0, count)] +=
            random_between(&seed, -size, size) * (side == BOUND_LOWER ? limit : 1);
      for (int s = 0; s < 3 * block->net.count; s++)
        block->slips[s] = trial % 2 && side_across(&block->net, s) > s;
    }
    const double upper = check_upper(blocks[BOUND_UPPER], FACTOR_LOAD, 1);
    refused[BOUND_LOWER] += isnan(check_lower(blocks[BOUND_LOWER], FACTOR_LOAD, claimed));
    refused[BOUND_UPPER] += isnan(upper);
    assert_false(upper < limit * (1 - 1e-6));
  }
  assert_int_equal(refused[BOUND_LOWER], trials);
  assert_in_range(refused[BOUND_UPPER], trials / 2, trials - 20);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(a_column_is_proved_up_to_the_load_that_crushes_it),
                                     TEST(a_column_is_proved_up_to_its_factor_of_safety),
                                     TEST(both_bounds_give_the_reaction_of_a_platen),
                                     TEST(a_squeezed_block_gives_its_load_whatever_is_claimed),
                                     TEST(a_wedge_proves_coulombs_factor_and_no_less),
                                     TEST(a_cut_off_limits_the_effective_tension),
                                     TEST(a_factor_of_safety_divides_the_cut_off_unless_it_is_kept),
                                     TEST(stresses_must_balance_within_across_and_on_the_outline),
                                     TEST(one_weak_corner_refuses_the_stresses),
                                     TEST(a_mechanism_must_obey_the_flow_rule),
                                     TEST(a_mechanism_must_follow_its_supports),
                                     TEST(a_jump_must_lie_in_the_soil_of_one_side),
                                     TEST(the_loads_must_do_work),
                                     TEST(a_factor_must_be_a_positive_number),
                                     TEST(what_is_no_number_proves_nothing),
                                     TEST(the_triangles_must_be_upright_and_joined),
                                     TEST(no_tampering_proves_a_false_load)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
