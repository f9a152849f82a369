#include "ground/material/elasticity.h"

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
