#include "ground/material/soil_step.h"

#include "ground/material/principal.h"

void soil_step(const soil_constants *constants, const soil_state *start,
               const double strain[COMPONENTS], soil_state *end, soil_response *response) {
  double trial[COMPONENTS], elastic[COMPONENTS], flow[COMPONENTS];
  trial_strain_of(start, strain, trial);
  soil_return(constants, trial, response);
  *end = *start;
  if (response->regime == REGIME_ELASTIC)
    return;
  elastic_strain_of(constants, response->stress, elastic);
  for (int c = 0; c < COMPONENTS; c++)
    flow[c] = trial[c] - elastic[c];
  soil_state_add_flow(end, flow);
}
