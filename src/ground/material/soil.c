#include "ground/material/soil.h"

#include "base/angles.h"

#include "base/units.h"

#include <math.h>

/* η for an angle, and ξ: de Souza Neto, Perić and Owen (2008), section 6.4.4. */
static double match_cone(yield_model model, double degrees, double *xi) {
  const double sine = sin(degrees * RADIANS_PER_DEGREE), cosine = cos(degrees * RADIANS_PER_DEGREE);
  const double divisors[] = {[DRUCKER_PRAGER] = sqrt(1 + sine * sine / 3),
                             [DRUCKER_PRAGER_OUTER] = sqrt(3) * (3 - sine) / 6,
                             [DRUCKER_PRAGER_INNER] = sqrt(3) * (3 + sine) / 6,
                             [MOHR_COULOMB] = 1};
  *xi = cosine / divisors[model];
  return sine / divisors[model];
}

soil_constants soil_constants_of(const soil *ground) {
  double xi;
  const double eta_flow = match_cone(ground->model, ground->friction - ground->lost_dilation, &xi);
  const double eta = match_cone(ground->model, ground->friction, &xi);
  const double xi_c = xi * ground->cohesion;
  /* Only the outer cone can open so wide that a principal stress exceeds that of its apex. */
  const bool is_cut = ground->has_cut_off && (eta == 0 || eta * ground->tension < xi_c ||
                                              ground->model == DRUCKER_PRAGER_OUTER);
  return (soil_constants){.is_mohr_coulomb = ground->model == MOHR_COULOMB,
                          .shear = ground->young / (2 * (1 + ground->poisson)),
                          .bulk = ground->young / (3 * (1 - 2 * ground->poisson)),
                          .eta = eta,
                          .eta_flow = eta_flow,
                          .xi_c = xi_c,
                          .tension = is_cut ? ground->tension : INFINITY};
}

bool soil_equal(const soil *a, const soil *b) {
  return a->model == b->model && a->unit_weight == b->unit_weight && a->young == b->young &&
         a->poisson == b->poisson && a->cohesion == b->cohesion && a->friction == b->friction &&
         a->lost_dilation == b->lost_dilation && a->has_cut_off == b->has_cut_off &&
         a->keeps_tension == b->keeps_tension && a->tension == b->tension;
}

static double scale_tangent(double degrees, double factor) {
  return atan(factor * tan(degrees * RADIANS_PER_DEGREE)) / RADIANS_PER_DEGREE;
}

soil soil_reduced(soil ground, double factor) {
  const double dilation = scale_tangent(ground.friction - ground.lost_dilation, 1 / factor);
  ground.cohesion /= factor;
  ground.tension /= ground.keeps_tension ? 1 : factor;
  ground.friction = scale_tangent(ground.friction, 1 / factor);
  ground.lost_dilation = ground.friction - dilation;
  return ground;
}

soil soil_associated(soil ground) {
  if (ground.lost_dilation == 0)
    return ground;
  const double phi = ground.friction * RADIANS_PER_DEGREE;
  const double psi = phi - ground.lost_dilation * RADIANS_PER_DEGREE;
  const double beta = cos(psi) * cos(phi) / (1 - sin(psi) * sin(phi));
  ground.cohesion *= beta;
  ground.friction = scale_tangent(ground.friction, beta);
  ground.lost_dilation = 0;
  return ground;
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

/* With R = √(q² + τ²), the principal stresses are p + R, p − R and σzz. */
int soil_cones(const soil *ground, bool for_limit, stress_cone cones[MOST_CONES]) {
  const soil_constants constants = soil_constants_of(ground);
  const double eta = constants.eta, xi_c = constants.xi_c;
  int count = 0;
  if (constants.is_mohr_coulomb)
    cones[count++] = (stress_cone){xi_c, eta, 0, 1, 0};
  else /* J2 = R² + (σzz − p)²/3, and the mean stress is (2 p + σzz)/3 */
    cones[count++] = (stress_cone){xi_c, 2 * eta / 3, eta / 3, 1, 1 / sqrt(3)};
  /* A cut-off beyond the apex comes into play as F grows, and a search needs the same cones at each
   * F. */
  const double tension =
      for_limit && ground->has_cut_off && xi_c > 0 ? ground->tension : constants.tension;
  if (isfinite(tension))
    cones[count++] = (stress_cone){tension, 1, 0, 1, 0};
  if (for_limit && constants.is_mohr_coulomb)
    return count;
  if (isfinite(tension))
    cones[count++] = (stress_cone){tension, 0, 1, 0, 0};
  if (constants.is_mohr_coulomb) {
    cones[count++] = (stress_cone){2 * xi_c, 1 + eta, eta - 1, 1 + eta, 0}; /* σzz the least */
    cones[count++] = (stress_cone){2 * xi_c, eta - 1, 1 + eta, 1 - eta, 0}; /* σzz the largest */
  }
  return count;
}

double soil_stress_capacity(const soil *ground, const double stress[COMPONENTS]) {
  stress_cone cones[MOST_CONES];
  const double p = (stress[XX] + stress[YY]) / 2, q = (stress[XX] - stress[YY]) / 2;
  double capacity = INFINITY;
  for (int i = soil_cones(ground, false, cones) - 1; i >= 0; i--) {
    const double in_plane = cones[i].in_plane * sqrt(q * q + stress[XY] * stress[XY]);
    const double out_of_plane = cones[i].out_of_plane * (stress[ZZ] - p);
    const double demand = sqrt(in_plane * in_plane + out_of_plane * out_of_plane) +
                          cones[i].by_p * p + cones[i].by_z * stress[ZZ];
    if (demand > 0)
      capacity = fmin(capacity, cones[i].strength / demand);
  }
  return capacity;
}

double unconfined_strength_of(const soil *ground) {
  return 2 * ground->cohesion * sqrt(flow_number(ground->friction));
}
