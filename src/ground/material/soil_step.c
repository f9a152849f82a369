#include "ground/material/soil_step.h"

#include "ground/material/principal.h"

#include <math.h>

void soil_step(const soil_constants *constants, const soil_state *start,
               const double strain[COMPONENTS], soil_state *end, soil_response *response) {
  double trial[COMPONENTS], elastic[COMPONENTS], squared = 0;
  trial_strain_of(start, strain, trial);
  soil_return(constants, trial, response);
  *end = *start;
  if (response->regime == REGIME_ELASTIC)
    return;
  elastic_strain_of(constants, response->stress, elastic);
  for (int c = 0; c < COMPONENTS; c++) {
    const double flow = trial[c] - elastic[c];
    end->plastic_strain[c] += flow;
    squared += flow * flow * (c == XY ? 0.5 : 1);
  }
  end->equivalent_plastic_strain += sqrt(squared * (2.0 / 3));
}
