/* The slip surface of made-up upper bounds, whose blocks and bands are known exactly. */
#include "support.h"

#include "solvers/bounds/slip_surface.h"

enum { CELLS = 12, DEGREE = 4 };

/* In a unit square. `centre` is that of the triangle, and decides the side of a jump. */
typedef point motion_law(point at, point centre, const double *given);

static triangle_mesh square_of_triangles(arena *memory, point origin, point size) {
  triangle_mesh net = {memory, (CELLS + 1) * (CELLS + 1), 2 * CELLS * CELLS, NULL, NULL};
  net.vertices = test_array(memory, net.vertex_count, sizeof(vertex));
  net.faces = test_array(memory, net.count, sizeof(face));
  for (int row = 0, v = 0, t = 0; row <= CELLS; row++)
    for (int column = 0; column <= CELLS; column++, v++) {
      net.vertices[v].at =
          (point){origin.x + size.x * column / CELLS, origin.y + size.y * row / CELLS};
      if (row < CELLS && column < CELLS) {
        net.faces[t++] = (face){.corner = {v, v + 1, v + CELLS + 2}};
        net.faces[t++] = (face){.corner = {v, v + CELLS + 2, v + CELLS + 1}};
      }
    }
  assert_ok(triangles_link(&net));
  return net;
}

/* The law's values are taken as coefficients, which is exact where it is linear. */
static slip_surface trace(arena *memory, point origin, point size, motion_law *motion,
                          const double *given) {
  const triangle_mesh unit = square_of_triangles(memory, (point){0, 0}, (point){1, 1});
  const int n = bernstein_count(DEGREE);
  bound upper = {.net = square_of_triangles(memory, origin, size),
                 .cells = test_array(memory, unit.count, sizeof(bound_cell)),
                 .degree = DEGREE,
                 .field = test_array(memory, 2 * n * unit.count, sizeof(double)),
                 .slips = test_array(memory, 3 * unit.count, sizeof(bool))};
  for (int i = 0; i < n * unit.count; i++) {
    point c[3];
    face_corners(&unit, i / n, c);
    const point at = {bernstein_of_linear(DEGREE, i % n, (double[]){c[0].x, c[1].x, c[2].x}),
                      bernstein_of_linear(DEGREE, i % n, (double[]){c[0].y, c[1].y, c[2].y})};
    const point velocity = motion(at, face_centre(&unit, i / n), given);
    upper.field[2 * i] = velocity.x;
    upper.field[2 * i + 1] = velocity.y;
  }
  for (int side = 0; side < 3 * unit.count; side++) {
    const int other = side_across(&unit, side);
    if (other < side)
      continue;
    const point at = point_between(corner_point(&unit, side), corner_point(&unit, other), 0.4);
    const point own = motion(at, face_centre(&unit, side / 3), given),
                beyond = motion(at, face_centre(&unit, other / 3), given);
    upper.slips[side] = own.x != beyond.x || own.y != beyond.y;
  }
  slip_surface slip;
  assert_ok(slip_surface_of_bound(memory, &upper, &slip));
  return slip;
}

static slip_surface trace_in_unit_square(arena *memory, motion_law *motion, const double *given) {
  return trace(memory, (point){0, 0}, (point){1, 1}, motion, given);
}

static point wedge(point at, point centre, const double *given) {
  (void)at;
  return centre.y > centre.x + 0.25 ? (point){-given[0], -given[0]} : (point){0, 0};
}

static void a_wedge_is_exact_at_any_scale(void **state) {
  const point sizes[] = {{1, 1}, {300, 100}, {1e-3, 1e-3}, {20, 1e-4}}, origin = {500, 100};
  for (int i = 0; i < COUNT_OF(sizes); i++) {
    const point size = sizes[i];
    const slip_surface slip = trace(*state, origin, size, wedge, (double[]){pow(1e3, i - 2)});
    for (int k = 0; k < slip.line.count; k++)
      assert_near((slip.line.points[k].y - origin.y) / size.y,
                  (slip.line.points[k].x - origin.x) / size.x + 0.25, 1e-8);
    assert_relative(slip.line.points[0].y - origin.y, 0.25 * size.y, 1e-8);
    assert_relative(slip.line.points[slip.line.count - 1].x - origin.x, 0.75 * size.x, 1e-8);
    assert_relative(slip.depth, 0.75 * size.y, 1e-8);
    assert_relative(slip.area, 0.75 * 0.75 / 2 * size.x * size.y, 1e-8);
    assert_relative(slip.centre.x - origin.x, 0.25 * size.x, 1e-8);
    assert_relative(slip.centre.y - origin.y, 0.75 * size.y, 1e-8);
    assert_relative(slip.to - slip.from, 0.75 * size.x, 1e-8);
    assert_true(slip.band_width == 0);
  }
}

/* A jump at y = ½, and an even band from there to y = ⅔. */
static point jump_under_band(point at, point centre, const double *given) {
  return (point){centre.y < 0.5 ? 0 : given[0] + given[1] * fmin(1, 6 * (at.y - 0.5)), 0};
}

static void a_band_above_a_jump_does_not_lift_the_line(void **state) {
  const slip_surface slip = trace_in_unit_square(*state, jump_under_band, (double[]){0.4, 0.6});
  assert_near(slip.depth, 0.5, 1e-12);
  assert_near(slip.area, 0.5, 1e-12);
}

static void an_even_band_has_its_width_and_holds_the_line(void **state) {
  const slip_surface slip = trace_in_unit_square(*state, jump_under_band, (double[]){0, 1});
  assert_relative(slip.band_width, 1.0 / 6, 0.02);
  assert_near(1 - slip.depth, 7.0 / 12, 1.0 / 24);
}

/* The top half turns about the left end of its base, so its speed falls to nothing there. */
static point toppling(point at, point centre, const double *given) {
  (void)given;
  return centre.y > 0.5 ? (point){0.5 - at.y, at.x} : (point){0, 0};
}

static void the_line_keeps_out_of_a_block_that_topples(void **state) {
  const slip_surface slip = trace_in_unit_square(*state, toppling, NULL);
  assert_relative(slip.area, 0.5, 0.005);
}

/* A skin of 1/12 slides at 1, on ground that slides down to y = ¼ at the given speed. */
static point skin_on_slide(point at, point centre, const double *given) {
  (void)at;
  return (point){centre.y > 11.0 / 12 ? 1 : centre.y > 0.25 ? given[0] : 0, 0};
}

static void the_outermost_surface_counts_unless_it_is_only_dragged(void **state) {
  assert_near(trace_in_unit_square(*state, skin_on_slide, (double[]){0.2}).depth, 0.75, 1e-12);
  assert_near(trace_in_unit_square(*state, skin_on_slide, (double[]){0.03}).depth, 1.0 / 12, 1e-12);
}

static point uniform(point at, point centre, const double *given) {
  (void)centre;
  return (point){given[0] + given[1] * at.x, -given[1] * at.y};
}

static void a_field_without_a_band_has_no_line(void **state) {
  const double laws[][2] = {{0, 0}, {NAN, 0}, {INFINITY, 0}, {0, 1}};
  for (int i = 0; i < COUNT_OF(laws); i++) {
    const slip_surface slip = trace_in_unit_square(*state, uniform, laws[i]);
    assert_int_equal(slip.line.count, 0);
    assert_int_equal(slip.is_diffuse, laws[i][1] != 0);
  }
}

enum { DISCS = 4, DISC_NUMBERS = 6 };

/* Overlapping discs that move and turn, with ragged jumps around some and bands around others. The
 * first is centred on the surface. */
static point discs(point at, point centre, const double *given) {
  point velocity = {0, 0};
  for (int i = 0; i < DISCS; i++, given += DISC_NUMBERS) {
    const point hub = {given[0], i ? given[1] : 1}, from = given[5] < 0.5 ? centre : at;
    const double inside = 0.1 + 0.3 * given[2] - hypot(from.x - hub.x, from.y - hub.y);
    const double share = given[5] < 0.5 ? inside > 0 : fmax(0, fmin(1, 20 * inside));
    velocity.x += share * (given[3] - 0.5 - 4 * given[4] * (at.y - hub.y));
    velocity.y += share * 4 * given[4] * (at.x - hub.x);
  }
  return velocity;
}

static double depth_inside(point at) {
  return fmin(fmin(at.x, 1 - at.x), fmin(at.y, 1 - at.y));
}

static void any_field_gives_a_simple_line_from_outline_to_outline(void **state) {
  uint64_t seed = 23;
  int traced = 0;
  for (int trial = 0; trial < 100; trial++) {
    double given[DISCS * DISC_NUMBERS], lowest = 1;
    for (int i = 0; i < COUNT_OF(given); i++)
      given[i] = random_between(&seed, 0, 1);
    const slip_surface slip = trace_in_unit_square(*state, discs, given);
    const point *points = slip.line.points;
    point where;
    if (!slip.line.count)
      continue;
    traced++;
    assert_near(depth_inside(points[0]), 0, 1e-12);
    assert_near(depth_inside(points[slip.line.count - 1]), 0, 1e-12);
    for (int i = 0; i < slip.line.count; i++) {
      assert_true(depth_inside(points[i]) > -1e-12);
      assert_true(points[i].x >= slip.from && points[i].x <= slip.to);
      lowest = fmin(lowest, points[i].y);
      for (int j = 1; j < i - 1; j++)
        assert_false(
            segments_cross(points[j - 1], points[j], points[i - 1], points[i], 1e-9, &where));
    }
    assert_near(slip.depth, 1 - lowest, 1e-12);
    assert_true(slip.area > 0 && slip.area < 1 && depth_inside(slip.centre) > 0);
  }
  assert_in_range(traced, 95, 100);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(a_wedge_is_exact_at_any_scale),
                                     TEST(a_band_above_a_jump_does_not_lift_the_line),
                                     TEST(an_even_band_has_its_width_and_holds_the_line),
                                     TEST(the_line_keeps_out_of_a_block_that_topples),
                                     TEST(the_outermost_surface_counts_unless_it_is_only_dragged),
                                     TEST(a_field_without_a_band_has_no_line),
                                     TEST(any_field_gives_a_simple_line_from_outline_to_outline)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
