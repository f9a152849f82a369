/* One implicit step of a point of soil, from a start state to an end state. */
#pragma once

#include "ground/material/elasticity.h"

#include <math.h>

/* The internal variables: all that a point remembers. They are zero at rest. */
typedef struct {
  double plastic_strain[COMPONENTS];
  double equivalent_plastic_strain; /* ∫ √(2/3) ‖dε_p‖ */
  double plastic_shear;             /* κ, which only softening_step keeps */
} soil_state;

static inline void soil_state_add_flow(soil_state *state, const double flow[COMPONENTS]) {
  double squared = 0;
  for (int c = 0; c < COMPONENTS; c++) {
    state->plastic_strain[c] += flow[c];
    squared += flow[c] * flow[c] * (c == XY ? 0.5 : 1);
  }
  state->equivalent_plastic_strain += sqrt(squared * (2.0 / 3));
}

/* `strain` is the total at the end of the step. The start is left as it is, so that Newton's method
 * can try the step again. */
void soil_step(const soil_constants *constants, const soil_state *start,
               const double strain[COMPONENTS], soil_state *end, soil_response *response);

/* The elastic strain if the step were elastic. */
static inline void trial_strain_of(const soil_state *start, const double strain[COMPONENTS],
                                   double trial[COMPONENTS]) {
  for (int c = 0; c < COMPONENTS; c++)
    trial[c] = strain[c] - start->plastic_strain[c];
}
