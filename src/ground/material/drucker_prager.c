/* The Drucker–Prager return in the subdifferential form of Sysala et al. (2016), in the notation
 * of de Souza Neto, Perić and Owen (2008), section 8.3. With the flow rule written as
 * Δε_p ∈ Δγ ∂(√J2 + η̄ p), the returned stress is
 *
 *   √J2 = max(√J2_trial − G Δγ, 0),   p = p_trial − K η̄ Δγ,
 *
 * and the yield function decreases with Δγ. Its sign at Δγ = 0 and at Δγ = √J2_trial / G, where
 * the deviator vanishes, therefore tells the three cases apart before anything is solved. */
#include "ground/material/drucker_prager.h"

#include <math.h>

/* J2 = q² + τ² + (σzz − p)²/3 and the mean stress is (2 p + σzz)/3, in a stress_cone's terms. */
int drucker_prager_cone(double sine, double cosine, double divisor, stress_cone *cone) {
  const double eta = sine / divisor, xi = cosine / divisor;
  *cone = (stress_cone){xi, 2 * eta / 3, eta / 3, 1, 1 / sqrt(3)};
  return 1;
}

/* The matches are those of de Souza Neto, Perić and Owen (2008), section 6.4.4. */
static int plane_strain_cone(double sine, double cosine, stress_cone cones[MOST_SURFACE_CONES]) {
  return drucker_prager_cone(sine, cosine, sqrt(1 + sine * sine / 3), cones);
}

static int outer_cone(double sine, double cosine, stress_cone cones[MOST_SURFACE_CONES]) {
  return drucker_prager_cone(sine, cosine, sqrt(3) * (3 - sine) / 6, cones);
}

static int inner_cone(double sine, double cosine, stress_cone cones[MOST_SURFACE_CONES]) {
  return drucker_prager_cone(sine, cosine, sqrt(3) * (3 + sine) / 6, cones);
}

const yield_surface drucker_prager = {"drucker-prager", plane_strain_cone, drucker_prager_return,
                                      false};
const yield_surface drucker_prager_outer = {"drucker-prager-outer", outer_cone,
                                            drucker_prager_return, false};
const yield_surface drucker_prager_inner = {"drucker-prager-inner", inner_cone,
                                            drucker_prager_return, false};

static const double identity[COMPONENTS] = {1, 1, 1, 0};

/* Maps a strain, with its engineering shear, to its deviator. */
static const double deviatoric[COMPONENTS][COMPONENTS] = {{2.0 / 3, -1.0 / 3, -1.0 / 3, 0},
                                                          {-1.0 / 3, 2.0 / 3, -1.0 / 3, 0},
                                                          {-1.0 / 3, -1.0 / 3, 2.0 / 3, 0},
                                                          {0, 0, 0, 0.5}};

void drucker_prager_return(const soil_constants *constants, const double strain[COMPONENTS],
                           soil_response *response) {
  const double G = constants->shear, K = constants->bulk;
  const double eta = constants->eta, eta_flow = constants->eta_flow, xi_c = constants->xi_c;

  /* Elastic predictor. */
  elastic_response(constants, strain, response);
  const double p_trial = K * (strain[XX] + strain[YY] + strain[ZZ]);
  double s[COMPONENTS];
  for (int i = 0; i < COMPONENTS; i++)
    s[i] = response->stress[i] - p_trial * identity[i];
  const double root_j2 = sqrt((s[XX] * s[XX] + s[YY] * s[YY] + s[ZZ] * s[ZZ]) / 2 + s[XY] * s[XY]);
  const double yield_trial = root_j2 + eta * p_trial - xi_c;
  if (yield_trial <= 0)
    return;

  /* Apex: still outside when the deviator is used up. A cylinder (η = 0) has none. The stress no
   * longer depends on the strain, so the tangent is zero. */
  if (eta > 0 && eta * (p_trial - K * eta_flow * root_j2 / G) - xi_c >= 0) {
    *response = (soil_response){.regime = REGIME_APEX};
    for (int i = 0; i < COMPONENTS; i++)
      response->stress[i] = xi_c / eta * identity[i];
    return;
  }

  /* Smooth cone. */
  const double A = 1 / (G + K * eta * eta_flow);
  const double multiplier = A * yield_trial;         /* Δγ */
  const double shrinkage = G * multiplier / root_j2; /* s = (1 − shrinkage) s_trial */
  const double p = p_trial - K * eta_flow * multiplier;
  double n[COMPONENTS], flow[COMPONENTS], normal[COMPONENTS];
  for (int i = 0; i < COMPONENTS; i++) {
    response->stress[i] = (1 - shrinkage) * s[i] + p * identity[i];
    n[i] = s[i] / root_j2;
    flow[i] = G * n[i] + K * eta_flow * identity[i]; /* D : ∂g/∂σ */
    normal[i] = G * n[i] + K * eta * identity[i];    /* D : ∂f/∂σ */
  }
  response->regime = REGIME_SMOOTH;
  for (int i = 0; i < COMPONENTS; i++)
    for (int j = 0; j < COMPONENTS; j++)
      response->tangent[i][j] -=
          G * shrinkage * (2 * deviatoric[i][j] - n[i] * n[j]) + A * flow[i] * normal[j];
}
