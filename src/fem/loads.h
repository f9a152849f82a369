/* Consistent nodal forces. */
#pragma once

#include "fem/space.h"

/* force += the soil's weight */
void loads_add_gravity(const space *layout, double *force);
