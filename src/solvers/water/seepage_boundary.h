/* Where water enters and leaves the ground. */
#pragma once

#include "solvers/water/seepage_net.h"

/* Sets the net's boundary conditions and given heads. A head holds where its boundary lies below
 * it. Above that, and on the rest of the surface, water may seep out. */
talik_status seepage_set_conditions(arena *memory, const site *ground, seepage_net *net,
                                    talik_error *error);
