/* Returns that are made in principal directions: some models' own, and any tension cut-off. */
#include "ground/material/principal.h"

#include "base/root.h"

#include <math.h>

/* The response with the principal strains held down to `level`. Returns ∂σ1/∂level. */
static double return_capped(const soil_constants *constants, const double strain[COMPONENTS],
                            double level, soil_response *response) {
  const double capped[COMPONENTS] = {level, fmin(strain[1], level), fmin(strain[2], level), 0};
  double slope = 0;
  constants->surface->return_map(constants, capped, response);
  for (int j = 0; j < 3; j++)
    slope += strain[j] >= level ? response->tangent[0][j] : 0;
  return slope;
}

/* Rankine's cut-off, σ1 ≤ t. A crack opens along each direction whose stress is at t and takes up
 * the strain above a common level; what is left goes through the model's own return. So one
 * scalar is sought, the level at which σ1 = t. σ1 rises with it, and Newton's method is kept within
 * a bracket. */
static void cut_off(const soil_constants *constants, const double strain[COMPONENTS],
                    soil_response *response) {
  root_bracket bracket = {{fmin(strain[2], 0), -INFINITY}, {strain[0], INFINITY}, 0};
  double level = strain[0];
  const double precision = 1e-15 * (fabs(strain[0]) + fabs(strain[2]));
  for (int iteration = 0; iteration < 100; iteration++) {
    const double slope = return_capped(constants, strain, level, response);
    const double excess = response->stress[0] - constants->tension;
    root_narrow(&bracket, (root_trial){level, excess});
    if (fabs(excess) <= precision * slope ||
        bracket.positive.at - bracket.not_positive.at <= precision)
      break;
    level = root_guard(&bracket, slope > 0 ? level - excess / slope : NAN);
  }
  /* dσ1 = 0 ties the level to the strains that are not capped. */
  double by_level[3] = {0}, first_row[3];
  for (int i = 0; i < 3; i++) {
    first_row[i] = response->tangent[0][i];
    for (int j = 0; j < 3; j++)
      by_level[i] += strain[j] >= level ? response->tangent[i][j] : 0;
  }
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      response->tangent[i][j] =
          strain[j] >= level || by_level[0] <= 0
              ? 0
              : response->tangent[i][j] - by_level[i] * first_row[j] / by_level[0];
  response->regime = REGIME_CUT_OFF;
}

static double largest_principal(const double stress[COMPONENTS]) {
  return fmax(stress[ZZ],
              (stress[XX] + stress[YY]) / 2 + hypot((stress[XX] - stress[YY]) / 2, stress[XY]));
}

void soil_return(const soil_constants *constants, const double strain[COMPONENTS],
                 soil_response *response) {
  if (!constants->surface->is_principal) {
    constants->surface->return_map(constants, strain, response);
    if (isinf(constants->tension) || largest_principal(response->stress) <= constants->tension)
      return;
  }

  /* The directions a and b in the plane, then z; and where each stands in falling order. */
  const double mean = (strain[XX] + strain[YY]) / 2, half = (strain[XX] - strain[YY]) / 2;
  const double radius = sqrt(half * half + strain[XY] * strain[XY] / 4);
  const double cosine = radius > 0 ? half / radius : 1;
  const double sine = radius > 0 ? strain[XY] / 2 / radius : 0; /* both of twice the angle */
  const double values[3] = {mean + radius, mean - radius, strain[ZZ]};
  const int z = (values[2] <= values[0]) + (values[2] <= values[1]);
  const int rank[3] = {z == 0, z == 2 ? 1 : 2, z};
  double sorted[COMPONENTS] = {0};
  for (int k = 0; k < 3; k++)
    sorted[rank[k]] = values[k];

  soil_response principal;
  constants->surface->return_map(constants, sorted, &principal);
  if (principal.stress[0] > constants->tension)
    cut_off(constants, sorted, &principal);
  if (principal.regime == REGIME_ELASTIC) {
    elastic_response(constants, strain, response);
    return;
  }

  /* σ = Σ σk Pk. The tangent adds the turning of a and b to the change of the σk. */
  const double projection[3][COMPONENTS] = {{(1 + cosine) / 2, (1 - cosine) / 2, 0, sine / 2},
                                            {(1 - cosine) / 2, (1 + cosine) / 2, 0, -sine / 2},
                                            {0, 0, 1, 0}};
  const double turn[COMPONENTS] = {-sine, sine, 0, cosine};
  const int a = rank[0], b = rank[1];
  const double turning_modulus = radius > 1e-8 * (fabs(mean) + fabs(strain[ZZ]))
                                     ? (principal.stress[a] - principal.stress[b]) / (4 * radius)
                                     : (principal.tangent[a][a] - principal.tangent[a][b]) / 2;
  *response = (soil_response){.regime = principal.regime};
  for (int i = 0; i < COMPONENTS; i++) {
    double row[3] = {0}; /* ∂σi by each principal strain */
    for (int k = 0; k < 3; k++) {
      response->stress[i] += principal.stress[rank[k]] * projection[k][i];
      for (int l = 0; l < 3; l++)
        row[l] += principal.tangent[rank[k]][rank[l]] * projection[k][i];
    }
    for (int j = 0; j < COMPONENTS; j++)
      response->tangent[i][j] = turning_modulus * turn[i] * turn[j] + row[0] * projection[0][j] +
                                row[1] * projection[1][j] + row[2] * projection[2][j];
  }
}
