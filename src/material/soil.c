#include "material/soil.h"

#include "base/units.h"

#include <math.h>

soil_constants soil_constants_of(const soil *ground) {
  /* The cone that gives Mohr–Coulomb's collapse loads in plane strain. */
  const double tan_friction = tan(ground->friction * RADIANS_PER_DEGREE);
  const double xi = 3 / sqrt(9 + 12 * tan_friction * tan_friction);
  return (soil_constants){.shear = ground->young / (2 * (1 + ground->poisson)),
                          .bulk = ground->young / (3 * (1 - 2 * ground->poisson)),
                          .eta = xi * tan_friction,
                          .eta_flow = xi * tan_friction,
                          .xi_c = xi * ground->cohesion};
}

bool soil_equal(const soil *a, const soil *b) {
  return a->unit_weight == b->unit_weight && a->young == b->young && a->poisson == b->poisson &&
         a->cohesion == b->cohesion && a->friction == b->friction;
}

void elastic_response(const soil_constants *constants, const double strain[COMPONENTS],
                      soil_response *response) {
  const double G = constants->shear, lame = constants->bulk - 2 * G / 3;
  const double from_volume = lame * (strain[XX] + strain[YY] + strain[ZZ]);
  *response =
      (soil_response){.regime = REGIME_ELASTIC,
                      .stress = {from_volume + 2 * G * strain[XX], from_volume + 2 * G * strain[YY],
                                 from_volume + 2 * G * strain[ZZ], G * strain[XY]},
                      .tangent = {{lame + 2 * G, lame, lame, 0},
                                  {lame, lame + 2 * G, lame, 0},
                                  {lame, lame, lame + 2 * G, 0},
                                  {0, 0, 0, G}}};
}

void elastic_strain_of(const soil_constants *constants, const double stress[COMPONENTS],
                       double strain[COMPONENTS]) {
  const double mean = (stress[XX] + stress[YY] + stress[ZZ]) / 3;
  for (int i = XX; i <= ZZ; i++)
    strain[i] = (stress[i] - mean) / (2 * constants->shear) + mean / (3 * constants->bulk);
  strain[XY] = stress[XY] / constants->shear;
}

int soil_cones(const soil *ground, stress_cone cones[MOST_CONES]) {
  /* J2 = q² + τ² + (σzz − p)²/3, and the mean stress is (2 p + σzz)/3. */
  const soil_constants constants = soil_constants_of(ground);
  cones[0] =
      (stress_cone){constants.xi_c, 2 * constants.eta / 3, constants.eta / 3, 1, 1 / sqrt(3)};
  return 1;
}

double soil_stress_capacity(const soil *ground, const double stress[COMPONENTS]) {
  stress_cone cones[MOST_CONES];
  const double p = (stress[XX] + stress[YY]) / 2, q = (stress[XX] - stress[YY]) / 2;
  double capacity = INFINITY;
  for (int i = soil_cones(ground, cones) - 1; i >= 0; i--) {
    const double in_plane = cones[i].in_plane * sqrt(q * q + stress[XY] * stress[XY]);
    const double out_of_plane = cones[i].out_of_plane * (stress[ZZ] - p);
    const double demand = sqrt(in_plane * in_plane + out_of_plane * out_of_plane) +
                          cones[i].by_p * p + cones[i].by_z * stress[ZZ];
    if (demand > 0)
      capacity = fmin(capacity, cones[i].strength / demand);
  }
  return capacity;
}
