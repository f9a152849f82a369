/* Thinning gives a sound line or a refusal, whatever the points. */
#include "support.h"

#include "ground/geometry/thinning.h"

static void any_points_give_a_level_line_within_their_box(void **state) {
  uint64_t seed = 5;
  int thinned = 0;
  for (int trial = 0; trial < 400; trial++) {
    polyline line = {.count = (int)pow(10, random_between(&seed, 0.5, 3.3))};
    line.points = test_array(*state, line.count, sizeof(point));
    const double stride = trial % 7 ? pow(10, random_between(&seed, -3, 1)) : 0;
    const double scatter = trial % 5 ? pow(10, random_between(&seed, -4, 1)) : 0;
    point at = {5e5, 100}, low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (int i = 0; i < line.count; i++) {
      at.x += stride * random_between(&seed, trial % 3 ? 0 : -0.5, 1);
      at.y += random_between(&seed, 0, 1) < 0.02 ? random_between(&seed, -3, 3) : 0;
      line.points[i] = (point){at.x, at.y + random_between(&seed, -scatter, scatter)};
      box_extend(&low, &high, line.points[i]);
    }
    thinning done;
    const talik_status status = line_thin(*state, &line, trial % 2 ? 0 : 0.05, &done, &test_error);
    assert_true(status == TALIK_OK || (status == TALIK_BAD_INPUT && trial % 3 == 0));
    thinned += status == TALIK_OK;
    /* A least-squares line may overshoot its points at an end. */
    const double margin = done.tolerance + (high.y - low.y) / 2;
    for (int i = 0; status == TALIK_OK && i < line.count; i++) {
      assert_true(line.points[i].x >= (i ? line.points[i - 1].x : low.x));
      assert_true(line.points[i].x <= high.x);
      assert_true(line.points[i].y >= low.y - margin && line.points[i].y <= high.y + margin);
    }
  }
  assert_in_range(thinned, 300, 400);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(any_points_give_a_level_line_within_their_box)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
