/* A material's residual strengths, and its band, as functions of temperature and position. */
#pragma once

#include "ground/material/material.h"

extern const parameter_facts softening_parameters[SOFTENING_PARAMETERS];

static inline bool material_has_softening(const material *laws) {
  return laws->softening[SLIP].kind != LAW_ABSENT;
}

/* The perfectly plastic material that has the residual strengths for its own. */
material material_residual(const material *laws);

/* Adds the softening to the soil that material_at_position has given there. Refuses a residual
 * strength above the peak. */
talik_status material_soften(arena *scratch, const material *laws, double temperature,
                             ground_position position, soil *ground, talik_error *error);
