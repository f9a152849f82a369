/* Consistent nodal forces. */
#pragma once

#include "solvers/fem/model.h"

/* Sets the model's loads. Its soils, pore pressure and supports must be set. */
talik_status loads_build(arena *memory, const site *ground, const ground_surface *surface,
                         model *body, talik_error *error);
