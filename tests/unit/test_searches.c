/* Conjugate gradients, the root finder and the minimiser, against closed forms. */
#include "support.h"

#include "base/minimum.h"
#include "base/root.h"
#include "numerics/linear/conjugate_gradients.h"

enum { SIZE = 31 };

/* The second difference, between two fixed ends, times the context. */
static void multiply(void *context, const double *x, double *product) {
  for (int i = 0; i < SIZE; i++)
    product[i] =
        *(double *)context * (2 * x[i] - (i ? x[i - 1] : 0) - (i < SIZE - 1 ? x[i + 1] : 0));
}

static void leave_as_it_is(void *context, const double *residual, double *solution) {
  (void)context;
  COPY(solution, residual, SIZE);
}

/* By the second difference's Green's function. */
static void invert(void *context, const double *residual, double *solution) {
  (void)context;
  CLEAR(solution, SIZE);
  for (int i = 1; i <= SIZE; i++)
    for (int j = 1; j <= SIZE; j++)
      solution[i - 1] += fmin(i, j) * (SIZE + 1 - fmax(i, j)) / (SIZE + 1) * residual[j - 1];
}

static int solve_string(double stiffness, bool is_inverted, gradient_goal goal, double x[SIZE]) {
  double work[3][SIZE] = {{0}}, load[SIZE];
  for (int i = 0; i < SIZE; i++)
    load[i] = 1;
  const linear_system system = {SIZE, &stiffness, multiply, is_inverted ? invert : leave_as_it_is,
                                NULL, work[0],    work[1],  work[2]};
  return conjugate_gradients(&system, goal, load, x);
}

/* The even load stirs only the symmetric modes, and each iteration removes one of them. */
static void a_loaded_string_hangs_as_a_parabola(void **state) {
  (void)state;
  double x[SIZE];
  for (int k = 0; k < 4; k++) {
    const gradient_goal goal = {k % 2 ? NORM_PLAIN : NORM_PRECONDITIONED, 1e-10, 100};
    assert_int_equal(solve_string(2, k / 2, goal, x), k / 2 ? 1 : (SIZE + 1) / 2);
    for (int i = 1; i <= SIZE; i++)
      assert_near(x[i - 1], i * (SIZE + 1 - i) / 4.0, 1e-9);
  }
  assert_int_equal(solve_string(2, false, (gradient_goal){NORM_PLAIN, 1e-10, 5}, x), 5);
  assert_int_equal(solve_string(-2, true, (gradient_goal){NORM_PLAIN, 1e-10, 5}, x), 5);
  assert_near(x[SIZE / 2], 0, 0);
}

static int evaluations;

static double power_less_two(const void *exponent, double x) {
  evaluations++;
  return pow(x, *(const double *)exponent) - 2;
}

static double lopsided_jump(const void *place, double x) {
  evaluations++;
  return x < *(const double *)place ? -1e-6 : 1e6;
}

static void roots_are_found_faster_than_by_bisection(void **state) {
  (void)state;
  uint64_t seed = 1;
  for (int i = 0; i < 200; i++) {
    const double exponent = random_between(&seed, 0.5, 12);
    evaluations = 0;
    assert_near(root_between(power_less_two, &exponent, 0, 5, 1e-12), pow(2, 1 / exponent), 2e-12);
    assert_in_range(evaluations, 1, 30); /* bisection takes 43 */
  }
  assert_near(root_between(power_less_two, &(double){2}, 0, 5, 0), M_SQRT2, 5e-16);
  assert_near(root_between(power_less_two, &(double){2}, 0, 1, 1e-9), 1, 0);
  assert_near(root_between(power_less_two, &(double){2}, 3, 4, 1e-9), 3, 1e-9);
}

static void a_jump_is_closed_in_on(void **state) {
  (void)state;
  uint64_t seed = 2;
  for (int i = 0; i < 200; i++) {
    const double place = random_between(&seed, 0, 1);
    evaluations = 0;
    assert_near(root_between(lopsided_jump, &place, 0, 1, 1e-6), place, 1e-6);
    assert_in_range(evaluations, 1, 4 * 20); /* at worst, every fourth trial bisects */
  }
}

static void trials_keep_within_the_bracket(void **state) {
  (void)state;
  const root_bracket bracket = {.not_positive = {5, -99}, .positive = {1, 1}};
  assert_near(root_next(&bracket), 1.04, 1e-15);
  assert_near(root_next_beyond(&bracket, 0.1), 1.4, 1e-15);
  assert_near(root_guard(&bracket, 4), 4, 0);
  assert_near(root_guard(&bracket, 6), 3, 0);
  assert_near(root_secant((root_trial){2, 1}, (root_trial){3, 3}), 1.5, 0);
}

static double x_log_x(void *context, double x) {
  (void)context;
  return x * log(x);
}

static double two_valleys(void *context, double x) {
  (void)context;
  return fmin(fabs(x - 1) + 0.5, 2 * fabs(x - M_PI));
}

static void the_deepest_valley_is_found(void **state) {
  (void)state;
  assert_near(minimum_place(x_log_x, NULL, (minimum_scan){-1, 3, 8, 12}), 1 / M_E, 1e-6);
  assert_near(minimum_place(x_log_x, NULL, (minimum_scan){1, 3, 8, 12}), 1, 0);
  assert_near(minimum_place(two_valleys, NULL, (minimum_scan){0, 4, 40, 7}), M_PI, 1e-8);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(a_loaded_string_hangs_as_a_parabola), TEST(roots_are_found_faster_than_by_bisection),
      TEST(a_jump_is_closed_in_on), TEST(trials_keep_within_the_bracket),
      TEST(the_deepest_valley_is_found)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
