/* The return map against finite differences, and against its definition on random strains. */
#include "support.h"

enum { SAMPLES = 4000 };

static soil_constants random_soil(uint64_t *seed) {
  const soil ground = {.young = pow(10, random_between(seed, 3, 6)),
                       .poisson = random_between(seed, 0, 0.499),
                       .cohesion = fmax(0, random_between(seed, -20, 100)),
                       .friction = fmax(0, random_between(seed, -10, 50))};
  return soil_constants_of(&ground);
}

static void random_strain(uint64_t *seed, const soil_constants *constants, double *strain) {
  const double size = pow(10, random_between(seed, 0.5, 3)) / constants->shear;
  const double volume = random_between(seed, -2, 2) * size * constants->shear / constants->bulk;
  for (int i = 0; i < COMPONENTS; i++)
    strain[i] = random_between(seed, -size, size);
  const double excess = (strain[XX] + strain[YY] + strain[ZZ] - volume) / 3;
  for (int i = XX; i <= ZZ; i++)
    strain[i] -= excess;
}

static double mean_of(const double *tensor) {
  return (tensor[XX] + tensor[YY] + tensor[ZZ]) / 3;
}

/* `shear` is 1 for a stress and ½ for a strain. */
static double root_j2(const double *tensor, double shear) {
  double sum = 2 * pow(shear * tensor[XY], 2);
  for (int i = XX; i <= ZZ; i++)
    sum += pow(tensor[i] - mean_of(tensor), 2);
  return sqrt(sum / 2);
}

static void tangent_matches_finite_differences(void **state) {
  (void)state;
  uint64_t seed = 1;
  int seen[REGIME_APEX + 1] = {0};
  for (int sample = 0; sample < SAMPLES; sample++) {
    const soil_constants constants = random_soil(&seed);
    double strain[COMPONENTS];
    soil_response here, above, below;
    random_strain(&seed, &constants, strain);
    drucker_prager_return(&constants, strain, &here);
    seen[here.regime]++;
    for (int j = 0; j < COMPONENTS; j++) {
      const double step = 1e-5 / constants.bulk, kept = strain[j];
      strain[j] = kept + step;
      drucker_prager_return(&constants, strain, &above);
      strain[j] = kept - step;
      drucker_prager_return(&constants, strain, &below);
      strain[j] = kept;
      for (int i = 0; i < COMPONENTS && above.regime == below.regime; i++)
        assert_near(here.tangent[i][j], (above.stress[i] - below.stress[i]) / (2 * step),
                    1e-5 * constants.bulk);
    }
  }
  for (int regime = 0; regime < COUNT_OF(seen); regime++)
    assert_true(seen[regime] > SAMPLES / 50);
}

static void stress_is_admissible_and_return_idempotent(void **state) {
  (void)state;
  uint64_t seed = 2;
  for (int sample = 0; sample < SAMPLES; sample++) {
    const soil_constants constants = random_soil(&seed);
    double strain[COMPONENTS];
    soil_response once, twice;
    random_strain(&seed, &constants, strain);
    drucker_prager_return(&constants, strain, &once);
    const double yield =
        root_j2(once.stress, 1) + constants.eta * mean_of(once.stress) - constants.xi_c;
    assert_true(yield < 1e-8);
    assert_true(once.regime == REGIME_ELASTIC || yield > -1e-8);
    elastic_strain_of(&constants, once.stress, strain);
    drucker_prager_return(&constants, strain, &twice);
    for (int i = 0; i < COMPONENTS; i++)
      assert_near(twice.stress[i], once.stress[i], 1e-8);
  }
}

/* Δε_p is in the normal cone if its deviator is no larger than Δγ allows, with Δγ = tr Δε_p / η,
 * and it does the most work that any admissible stress could: σ : Δε_p = ξ c Δγ. */
static void flow_is_in_the_subdifferential(void **state) {
  (void)state;
  uint64_t seed = 3;
  for (int sample = 0; sample < SAMPLES; sample++) {
    const soil_constants constants = random_soil(&seed);
    double strain[COMPONENTS], flow[COMPONENTS], work = 0;
    soil_response response;
    random_strain(&seed, &constants, strain);
    drucker_prager_return(&constants, strain, &response);
    elastic_strain_of(&constants, response.stress, flow);
    for (int i = 0; i < COMPONENTS; i++) {
      flow[i] = (strain[i] - flow[i]) * constants.shear;
      work += response.stress[i] * flow[i];
    }
    const double shear = 2 * root_j2(flow, 0.5), volume = 3 * mean_of(flow);
    if (response.regime == REGIME_APEX)
      assert_true(constants.eta * shear <= volume + 1e-8);
    else
      assert_near(volume, constants.eta * shear, 1e-8);
    const double multiplier = response.regime == REGIME_APEX ? volume / constants.eta : shear;
    assert_near(work, constants.xi_c * multiplier, 1e-7 * (1 + fabs(work)));
  }
}

/* Flowing in plane strain, the cone carries Mohr–Coulomb's 2 c tan(45° + φ/2). */
static void plane_strain_strength_is_mohr_coulombs(void **state) {
  (void)state;
  for (int friction = 0; friction <= 45; friction += 15) {
    const soil ground = {.young = 1e4, .poisson = 0.3, .cohesion = 10, .friction = friction};
    double best = 0;
    for (int k = 0; k <= 2000; k++)
      best = fmax(best, soil_stress_capacity(&ground, (double[]){0, -1, -k / 1000.0, 0}));
    assert_relative(best, 20 * tan((45 + friction / 2.0) * RADIANS_PER_DEGREE), 1e-5);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(tangent_matches_finite_differences), TEST(stress_is_admissible_and_return_idempotent),
      TEST(flow_is_in_the_subdifferential), TEST(plane_strain_strength_is_mohr_coulombs)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
