/* The formulas of drucker_prager.c without branches: an elastic point has Δγ = 0 and A = 0. */
#include "ground/material/return_batch.h"

#include <float.h>

#define GATHER(at, member)                                                                         \
  (lanes) {                                                                                        \
    (at)[0]->member, (at)[1]->member, (at)[2]->member, (at)[3]->member, (at)[4]->member,           \
        (at)[5]->member, (at)[6]->member, (at)[7]->member                                          \
  }

LANEWISE void return_batch(const soil_constants *const *at, const lanes *strain,
                           batch_response *response) {
  static const int in_plane[3] = {XX, YY, XY};
  const lanes G = GATHER(at, shear), K = GATHER(at, bulk), xi_c = GATHER(at, xi_c);
  const lanes eta = GATHER(at, eta), eta_flow = GATHER(at, eta_flow);
  const lanes volume = strain[XX] + strain[YY] + strain[ZZ], p_trial = K * volume;
  const lanes mean = volume * (1.0 / 3);
  const lanes s[COMPONENTS] = {2 * G * (strain[XX] - mean), 2 * G * (strain[YY] - mean),
                               2 * G * (strain[ZZ] - mean), G * strain[XY]};
  const lanes root_j2 =
      lanes_sqrt((s[XX] * s[XX] + s[YY] * s[YY] + s[ZZ] * s[ZZ]) / 2 + s[XY] * s[XY]);
  const lanes yield_trial = root_j2 + eta * p_trial - xi_c;
  const lanes at_apex = eta * (G * p_trial - K * eta_flow * root_j2) - G * xi_c;
  lanes A = 1 / (G + K * eta * eta_flow);
  for (int l = 0; l < LANES; l++) {
    const plastic_regime beyond = eta[l] > 0 && at_apex[l] >= 0 ? REGIME_APEX : REGIME_SMOOTH;
    response->regime[l] = yield_trial[l] <= 0 ? REGIME_ELASTIC : beyond;
  }
  for (int l = 0; l < LANES; l++)
    A[l] = yield_trial[l] <= 0 ? 0 : A[l];

  const lanes multiplier = A * yield_trial, per_root = 1 / (root_j2 + DBL_MIN);
  const lanes shrinkage = G * multiplier * per_root, p = p_trial - K * eta_flow * multiplier;
  const lanes kept = G * (1 - shrinkage), lame = K - kept * (2.0 / 3);
  lanes n[3], flow[3], normal[3];
  UNROLLED for (int i = 0; i < COMPONENTS; i++) response->stress[i] =
      i == XY ? (1 - shrinkage) * s[i] : (1 - shrinkage) * s[i] + p;
  UNROLLED for (int a = 0; a < 3; a++) {
    n[a] = s[in_plane[a]] * per_root;
    flow[a] = a < 2 ? G * n[a] + K * eta_flow : G * n[a];
    normal[a] = a < 2 ? G * n[a] + K * eta : G * n[a];
  }
  /* Δε_p = Δγ (n/2 + η̄ I/3), where n : n = 2. */
  UNROLLED for (int i = 0; i < COMPONENTS; i++) response->flow[i] =
      multiplier * (i == XY ? s[i] * per_root : s[i] * per_root * 0.5 + eta_flow * (1.0 / 3));
  response->equivalent_flow = multiplier * lanes_sqrt(1.0 / 3 + eta_flow * eta_flow * (2.0 / 9));
  const lanes isotropic[3][3] = {
      {lame + 2 * kept, lame, {0}}, {lame, lame + 2 * kept, {0}}, {{0}, {0}, kept}};
  UNROLLED for (int a = 0; a < 3; a++) UNROLLED for (int b = 0; b < 3; b++)
      response->tangent[a][b] =
      isotropic[a][b] + G * shrinkage * n[a] * n[b] - A * flow[a] * normal[b];
}

FOR_EACH_VECTOR_PATH(return_batch,
                     (const soil_constants *const *at, const lanes *strain,
                      batch_response *response),
                     (at, strain, response));

void drucker_prager_return_batch(talik_vector_path path, const soil_constants *const at[LANES],
                                 const lanes strain[COMPONENTS], batch_response *response) {
  return_batch_paths[path](at, strain, response);
}
