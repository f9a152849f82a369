/* The temperature on the mesh's own elements, with the front in its place. */
#pragma once

#include "solvers/heat/heat.h"

/* [node] The solver's temperature, shifted near the front so that the elements' isotherm of the
 * freezing point lies where the latent heat puts the front. */
talik_status heat_field(arena *memory, const heat *solver, double *temperature);
