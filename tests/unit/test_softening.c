/* The step of softening soil, for every model, against differences and against the plain return. */
#include "ground/material/softening.h"
#include "support.h"

enum { TRIALS = 4000 };

typedef struct {
  soil ground;
  double divisor, strain[COMPONENTS], average;
  soil_state start;
} trial;

static trial random_trial(uint64_t *seed, int index) {
  trial drawn = {.divisor = index % 3 ? 1 : random_between(seed, 0.7, 2)};
  const double friction = random_between(seed, 5, 40), cohesion = random_between(seed, 20, 100);
  drawn.ground =
      (soil){.model = (yield_model)(index % YIELD_MODELS),
             .young = 2e4,
             .poisson = random_between(seed, 0.1, 0.45),
             .cohesion = cohesion,
             .friction = friction,
             .lost_dilation = index % 5 < 2 ? random_between(seed, 0, friction) : 0,
             .has_cut_off = index % 7 == 0,
             .tension = 10,
             .softening = {random_between(seed, 0, cohesion), random_between(seed, 0, friction / 3),
                           random_between(seed, 0.1, 1), 2}};
  const double swelling = random_between(seed, -0.01, 0.015);
  for (int c = 0; c < COMPONENTS; c++)
    drawn.strain[c] = random_between(seed, -0.015, 0.015) + (c == XY ? 0 : swelling);
  drawn.start.plastic_shear = random_between(seed, 0, 0.1);
  drawn.average = drawn.start.plastic_shear * random_between(seed, 0.7, 1.3);
  return drawn;
}

static softening_response step(const trial *given, soil_state *end) {
  const softening_law laws = softening_law_of(&given->ground);
  softening_response response;
  softening_step(&laws, given->divisor, &given->start, given->strain, given->average, end,
                 &response);
  return response;
}

/* Column COMPONENTS is that of κ̄. Returns false across a kink. */
static bool check_column(const trial *given, const softening_response *here, int column) {
  const double change = 1e-7, young = given->ground.young;
  softening_response sides[2];
  soil_state ends[2];
  for (int k = 0; k < 2; k++) {
    trial near = *given;
    *(column < COMPONENTS ? &near.strain[column] : &near.average) += k ? change : -change;
    sides[k] = step(&near, &ends[k]);
    if (sides[k].soil.regime != here->soil.regime ||
        (sides[k].lost_share == 1) != (here->lost_share == 1))
      return false;
  }
  for (int i = 0; i < COMPONENTS; i++)
    assert_near((sides[1].soil.stress[i] - sides[0].soil.stress[i]) / (2 * change),
                column < COMPONENTS ? here->soil.tangent[i][column] : here->stress_by_average[i],
                1e-4 * young);
  assert_near((ends[1].plastic_shear - ends[0].plastic_shear) / (2 * change),
              column < COMPONENTS ? here->shear_by_strain[column] : here->shear_by_average, 1e-3);
  return true;
}

static void the_tangents_match_differences_in_every_regime(void **state) {
  uint64_t seed = 1;
  int checked[REGIME_CUT_OFF + 1] = {0};
  (void)state;
  for (int t = 0; t < TRIALS; t++) {
    const trial given = random_trial(&seed, t);
    soil_state end;
    const softening_response here = step(&given, &end);
    for (int j = 0; j <= COMPONENTS && here.soil.regime != REGIME_ELASTIC; j++)
      checked[here.soil.regime] += check_column(&given, &here, j) && here.lost_share < 1;
  }
  for (plastic_regime regime = REGIME_SMOOTH; regime <= REGIME_CUT_OFF; regime++)
    assert_true(checked[regime] > 100);
}

static double tangent_of(double degrees) {
  return tan(degrees * M_PI / 180);
}

static void the_stress_is_that_of_plain_soil_with_the_strength_that_is_left(void **state) {
  uint64_t seed = 2;
  (void)state;
  for (int t = 0; t < TRIALS; t++) {
    const trial given = random_trial(&seed, t);
    const soil_softening *loss = &given.ground.softening;
    soil_state end, plain_end;
    soil_response plain;
    const softening_response found = step(&given, &end);
    const double residual_shear = loss->slip / (6.71239 * loss->band_width / 4.71239);
    const double share = fmin(1, (2 * given.average - end.plastic_shear) / residual_shear);
    soil left = given.ground;
    left.cohesion -= share * loss->lost_cohesion;
    left.friction = atan((1 - share) * tangent_of(left.friction) +
                         share * tangent_of(left.friction - loss->lost_friction)) *
                    180 / M_PI;
    if (left.lost_dilation > 0)
      left.lost_dilation = fmax(0, left.friction - (given.ground.friction - left.lost_dilation));
    left = soil_reduced(left, given.divisor);
    const soil_constants constants = soil_constants_of(&left);
    soil_step(&constants, &given.start, given.strain, &plain_end, &plain);
    for (int c = 0; c < COMPONENTS; c++)
      assert_near(found.soil.stress[c], plain.stress[c], 1e-3);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(the_tangents_match_differences_in_every_regime),
      TEST(the_stress_is_that_of_plain_soil_with_the_strength_that_is_left)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
