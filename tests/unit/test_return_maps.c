/* Every model's return against finite differences, and against its definition on random strains. */
#include "base/team.h"
#include "ground/material/creep_return.h"
#include "ground/material/principal.h"
#include "ground/material/return_batch.h"
#include "support.h"

enum { SAMPLES = 12000 };

static const soil_state at_rest = {0};

/* Half have a cut-off, and `is_associated` unset gives half less dilation than friction. */
static soil random_soil(uint64_t *seed, bool is_associated) {
  soil ground = {.model = (yield_model)fmin(MOHR_COULOMB, random_between(seed, 0, 6)),
                 .young = pow(10, random_between(seed, 3, 6)),
                 .poisson = random_between(seed, 0, 0.499),
                 .cohesion = fmax(0, random_between(seed, -20, 100)),
                 .friction = fmax(0, random_between(seed, -10, 50)),
                 .has_cut_off = random_between(seed, 0, 1) < 0.5,
                 .tension = fmax(0, random_between(seed, -20, 60))};
  if (!is_associated)
    ground.lost_dilation = ground.friction * fmax(0, random_between(seed, -1, 1));
  return ground;
}

/* For the tests that need no formula of their own for the surface. */
static soil soil_of_any_model(uint64_t *seed, bool is_associated) {
  soil ground = random_soil(seed, is_associated);
  ground.model = (yield_model)random_between(seed, 0, YIELD_MODELS);
  return ground;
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

/* The textbook's yield functions, from the principal stresses. */
static double yield_of(const soil *ground, const double stress[COMPONENTS]) {
  const double p = (stress[XX] + stress[YY]) / 2, R = hypot(stress[XX] - p, stress[XY]);
  const double largest = fmax(p + R, stress[ZZ]), least = fmin(p - R, stress[ZZ]);
  const double mean = (2 * p + stress[ZZ]) / 3, root_j2 = sqrt(R * R + pow(stress[ZZ] - p, 2) / 3);
  const double phi = ground->friction * RADIANS_PER_DEGREE, c = ground->cohesion;
  const double side = ground->model == DRUCKER_PRAGER_OUTER ? -1 : 1;
  double shear = root_j2 + 6 * (mean * sin(phi) - c * cos(phi)) / (sqrt(3) * (3 + side * sin(phi)));
  if (ground->model == DRUCKER_PRAGER)
    shear = root_j2 + 3 * (mean * tan(phi) - c) / sqrt(9 + 12 * pow(tan(phi), 2));
  if (ground->model == MOHR_COULOMB)
    shear = (largest - least + (largest + least) * sin(phi)) / 2 - c * cos(phi);
  return ground->has_cut_off ? fmax(shear, largest - ground->tension) : shear;
}

static void tangent_matches_finite_differences(void **state) {
  (void)state;
  uint64_t seed = 1;
  int seen[2][REGIME_CUT_OFF + 1] = {{0}};
  for (int sample = 0; sample < SAMPLES; sample++) {
    const soil ground = (sample % 2 ? random_soil : soil_of_any_model)(&seed, false);
    const soil_constants constants = soil_constants_of(&ground);
    double strain[COMPONENTS];
    soil_response here, above, below;
    random_strain(&seed, &constants, strain);
    soil_return(&constants, strain, &here);
    seen[constants.surface->is_principal][here.regime]++;
    for (int j = 0; j < COMPONENTS; j++) {
      const double step = 1e-4 / constants.bulk, kept = strain[j];
      strain[j] = kept + step;
      soil_return(&constants, strain, &above);
      strain[j] = kept - step;
      soil_return(&constants, strain, &below);
      strain[j] = kept;
      for (int i = 0; i < COMPONENTS && above.regime == below.regime; i++)
        assert_near(here.tangent[i][j], (above.stress[i] - below.stress[i]) / (2 * step),
                    1e-5 * constants.bulk);
    }
  }
  for (int regime = 0; regime <= REGIME_CUT_OFF; regime++) {
    assert_true(seen[1][regime] > SAMPLES / 200);
    assert_true(seen[0][regime] > SAMPLES / 200 || regime == REGIME_EDGE);
  }
}

static void stress_is_admissible_and_return_idempotent(void **state) {
  (void)state;
  uint64_t seed = 2;
  for (int sample = 0; sample < SAMPLES; sample++) {
    const soil ground = random_soil(&seed, false);
    const soil_constants constants = soil_constants_of(&ground);
    double strain[COMPONENTS];
    soil_response once, twice;
    random_strain(&seed, &constants, strain);
    soil_return(&constants, strain, &once);
    assert_true(yield_of(&ground, once.stress) < 1e-7);
    assert_true(once.regime == REGIME_ELASTIC || yield_of(&ground, once.stress) > -1e-7);
    elastic_strain_of(&constants, once.stress, strain);
    soil_return(&constants, strain, &twice);
    for (int i = 0; i < COMPONENTS; i++)
      assert_near(twice.stress[i], once.stress[i], 1e-7);
  }
}

/* The definition of the normal cone: no admissible stress does more work on the flow. The rivals
 * are returns of nearby and of distant strains. */
static void flow_is_in_the_subdifferential(void **state) {
  (void)state;
  uint64_t seed = 3;
  for (int sample = 0; sample < SAMPLES / 4; sample++) {
    const soil ground = soil_of_any_model(&seed, true);
    const soil_constants constants = soil_constants_of(&ground);
    double strain[COMPONENTS], elastic[COMPONENTS], other[COMPONENTS];
    soil_response response, rival;
    random_strain(&seed, &constants, strain);
    soil_return(&constants, strain, &response);
    elastic_strain_of(&constants, response.stress, elastic);
    for (int k = 0; k < 20; k++) {
      double extra_work = 0;
      random_strain(&seed, &constants, other);
      for (int i = 0; i < COMPONENTS; i++)
        other[i] = elastic[i] + other[i] * pow(10, -(k % 4));
      soil_return(&constants, other, &rival);
      for (int i = 0; i < COMPONENTS; i++)
        extra_work += (rival.stress[i] - response.stress[i]) * (strain[i] - elastic[i]);
      assert_true(extra_work * constants.shear < 1e-5);
    }
  }
}

static void flow_dilates_at_its_own_angle(void **state) {
  (void)state;
  const soil ground = {.model = MOHR_COULOMB,
                       .young = 1e4,
                       .poisson = 0.3,
                       .cohesion = 10,
                       .friction = 35,
                       .lost_dilation = 25};
  const soil_constants constants = soil_constants_of(&ground);
  const double strain[COMPONENTS] = {0.02, -0.03, -0.005, 0};
  double elastic[COMPONENTS];
  soil_response response;
  soil_return(&constants, strain, &response);
  elastic_strain_of(&constants, response.stress, elastic);
  const double a = strain[XX] - elastic[XX], b = strain[YY] - elastic[YY];
  assert_near((a + b) / (a - b), sin(10 * RADIANS_PER_DEGREE), 1e-12);
}

static void cones_describe_the_same_surface(void **state) {
  (void)state;
  uint64_t seed = 4;
  for (int sample = 0; sample < SAMPLES / 4; sample++) {
    const soil ground = random_soil(&seed, true);
    double stress[COMPONENTS];
    for (int i = 0; i < COMPONENTS; i++)
      stress[i] = random_between(&seed, -1, 1);
    const double capacity = soil_stress_capacity(&ground, stress);
    for (int i = 0; i < COMPONENTS; i++)
      stress[i] *= fmin(capacity, 1e9);
    assert_true(isinf(capacity) ? yield_of(&ground, stress) <= 0
                                : fabs(yield_of(&ground, stress)) < 1e-7);
  }
}

/* Whatever the table holds: a return ends on the model's own cones. */
static void each_model_returns_to_its_cones(void **state) {
  (void)state;
  uint64_t seed = 6;
  for (int sample = 0; sample < SAMPLES / 4; sample++) {
    soil ground = soil_of_any_model(&seed, false);
    ground.cohesion += 1;
    ground.tension += 1;
    const soil_constants constants = soil_constants_of(&ground);
    double strain[COMPONENTS];
    soil_response response;
    random_strain(&seed, &constants, strain);
    soil_return(&constants, strain, &response);
    const double capacity = soil_stress_capacity(&ground, response.stress);
    assert_true(capacity > 1 - 1e-7 && (response.regime == REGIME_ELASTIC || capacity < 1 + 1e-7));
  }
}

/* The most room that any σzz leaves, by ternary search on the textbook's convex function. */
static double least_yield(const soil *ground, double stress[COMPONENTS]) {
  double low = -1e5, high = 1e5;
  for (int i = 0; i < 80; i++) {
    const double left = (2 * low + high) / 3, right = (low + 2 * high) / 3;
    stress[ZZ] = left;
    const double at_left = yield_of(ground, stress);
    stress[ZZ] = right;
    if (at_left < yield_of(ground, stress))
      high = right;
    else
      low = left;
  }
  return yield_of(ground, stress);
}

static void the_plane_section_is_the_shadow_of_the_surface(void **state) {
  (void)state;
  uint64_t seed = 7;
  for (int sample = 0; sample < SAMPLES / 10; sample++) {
    const soil ground = random_soil(&seed, true);
    const double factor = random_between(&seed, 0.7, 3), p = random_between(&seed, -200, 20);
    const soil reduced = soil_reduced(ground, factor);
    const plane_yield yield = plane_yield_of(ground, factor);
    const double R = fmin(ground.cohesion * yield.by_cohesion - yield.slope * p, yield.tension - p);
    if (R > 0)
      assert_near(least_yield(&reduced, (double[]){p + R, p - R, 0, 0}), 0, 1e-6);
  }
}

/* Simple shear of a soil without friction, forth and back: each way yields at τ = c. */
static void a_step_remembers_its_plastic_strain(void **state) {
  (void)state;
  for (yield_model which = DRUCKER_PRAGER; which <= MOHR_COULOMB; which += MOHR_COULOMB) {
    const soil_constants constants =
        soil_constants_of(&(soil){.model = which, .young = 2000, .cohesion = 10});
    soil_state forth, back;
    soil_response response;
    soil_step(&constants, &at_rest, (double[]){0, 0, 0, 0.05}, &forth, &response);
    assert_near(forth.plastic_strain[XY], 0.04, 1e-14);
    soil_step(&constants, &forth, (double[]){0, 0, 0, 0.035}, &back, &response);
    assert_near(response.stress[XY], -5, 1e-11);
    assert_memory_equal(&back, &forth, sizeof back);
    soil_step(&constants, &forth, (double[]){0, 0, 0, 0}, &back, &response);
    assert_near(response.stress[XY], -10, 1e-11);
    assert_near(back.plastic_strain[XY], 0.01, 1e-14);
    assert_near(back.equivalent_plastic_strain, (0.04 + 0.03) / sqrt(3), 1e-14);
  }
}

/* The dose would relax the trial stress by anything from a thousandth to nearly all of it. */
static creep_step random_creep(uint64_t *seed, const soil_constants *constants) {
  const double exponent = fmax(1, round(2 * random_between(seed, 0, 8)) / 2);
  const double softening = pow(10, random_between(seed, -3, 4));
  return (creep_step){softening / (3 * constants->shear * pow(50, exponent - 1)), exponent};
}

static void creep_obeys_its_law_and_its_tangent_matches_finite_differences(void **state) {
  (void)state;
  uint64_t seed = 5;
  int yielding = 0;
  for (int sample = 0; sample < SAMPLES; sample++) {
    const soil ground = random_soil(&seed, false);
    const soil_constants constants = soil_constants_of(&ground);
    const creep_step creep = random_creep(&seed, &constants);
    double strain[COMPONENTS], crept[COMPONENTS], rest[COMPONENTS];
    soil_response here, above, below;
    soil_state end, without_creep;
    random_strain(&seed, &constants, strain);
    creep_return(&constants, creep, &at_rest, strain, &end, &here, crept);
    yielding += here.regime == REGIME_SMOOTH;
    const double by_law = creep.dose * pow(equivalent_stress(here.stress), creep.exponent);
    assert_near(equivalent_strain(crept), by_law, 1e-8 * equivalent_strain(strain));
    for (int i = 0; i < COMPONENTS; i++)
      rest[i] = strain[i] - crept[i];
    soil_step(&constants, &at_rest, rest, &without_creep, &above);
    assert_near(end.equivalent_plastic_strain, without_creep.equivalent_plastic_strain,
                1e-8 * equivalent_strain(strain));
    for (int i = 0; i < COMPONENTS; i++)
      assert_near(here.stress[i], above.stress[i], 1e-6);
    for (int j = 0; j < COMPONENTS; j++) {
      const double step = 1e-4 / constants.bulk, kept = strain[j];
      strain[j] = kept + step;
      creep_return(&constants, creep, &at_rest, strain, &end, &above, crept);
      strain[j] = kept - step;
      creep_return(&constants, creep, &at_rest, strain, &end, &below, crept);
      strain[j] = kept;
      for (int i = 0; i < COMPONENTS && above.regime == below.regime; i++)
        assert_near(here.tangent[i][j], (above.stress[i] - below.stress[i]) / (2 * step),
                    1e-5 * constants.bulk);
    }
  }
  assert_true(yielding > SAMPLES / 10);
}

static void assert_lane_agrees(const soil_constants *constants, const double *strain,
                               const batch_response *batch, int l) {
  static const int in_plane[3] = {XX, YY, XY};
  soil_response single;
  soil_state end;
  soil_step(constants, &at_rest, strain, &end, &single);
  assert_int_equal(batch->regime[l], single.regime);
  for (int i = 0; i < COMPONENTS && single.regime != REGIME_APEX; i++)
    assert_near(batch->stress[i][l], single.stress[i], 1e-8);
  for (int i = 0; i <= COMPONENTS && single.regime != REGIME_APEX; i++)
    assert_near(i < COMPONENTS ? batch->flow[i][l] : batch->equivalent_flow[l],
                i < COMPONENTS ? end.plastic_strain[i] : end.equivalent_plastic_strain,
                1e-8 / constants->shear);
  for (int k = 0; k < 9 && single.regime != REGIME_APEX; k++)
    assert_near(batch->tangent[k / 3][k % 3][l], single.tangent[in_plane[k / 3]][in_plane[k % 3]],
                1e-10 * constants->bulk);
}

static void a_batch_returns_as_its_points_do(void **state) {
  (void)state;
  uint64_t seed = 9;
  int seen[REGIME_CUT_OFF + 1] = {0};
  for (int sample = 0; sample < SAMPLES / LANES; sample++) {
    soil_constants constants[LANES];
    const soil_constants *at[LANES];
    double strains[LANES][COMPONENTS] = {{0}};
    lanes strain[COMPONENTS];
    batch_response batch;
    for (int l = 0; l < LANES; l++) {
      soil ground = random_soil(&seed, false);
      ground.model = DRUCKER_PRAGER;
      ground.has_cut_off = false;
      constants[l] = soil_constants_of(&ground);
      at[l] = &constants[l];
      if (l > 0) /* the first is not strained */
        random_strain(&seed, at[l], strains[l]);
      for (int c = 0; c < COMPONENTS; c++)
        strain[c][l] = strains[l][c];
    }
    const int path = (int)fmin(best_vector_path(), TALIK_VECTOR_PORTABLE + sample % 3);
    drucker_prager_return_batch((talik_vector_path)path, at, strain, &batch);
    for (int l = 0; l < LANES; l++) {
      assert_lane_agrees(at[l], strains[l], &batch, l);
      seen[batch.regime[l]]++;
    }
  }
  assert_true(seen[REGIME_ELASTIC] > 100 && seen[REGIME_SMOOTH] > 100 && seen[REGIME_APEX] > 100);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(tangent_matches_finite_differences),
      TEST(a_batch_returns_as_its_points_do),
      cmocka_unit_test(creep_obeys_its_law_and_its_tangent_matches_finite_differences),
      TEST(stress_is_admissible_and_return_idempotent),
      TEST(flow_is_in_the_subdifferential),
      TEST(flow_dilates_at_its_own_angle),
      TEST(each_model_returns_to_its_cones),
      TEST(the_plane_section_is_the_shadow_of_the_surface),
      TEST(a_step_remembers_its_plastic_strain),
      TEST(cones_describe_the_same_surface)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
