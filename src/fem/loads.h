/* Consistent nodal forces. */
#pragma once

#include "fem/model.h"

/* Sets the model's loads and its pore pressure. Its soils and supports must be set. */
talik_status loads_build(arena *memory, const site *ground, const ground_surface *surface,
                         model *body, talik_error *error);

/* The pore pressure at each Gauss point, from the water table or from ru; NULL if there is none. */
talik_status pore_pressure_of(arena *memory, const site *ground, const model *body,
                              double **pressure);
