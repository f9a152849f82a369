/* The triangles that seepage is solved on, and their permeabilities. */
#pragma once

#include "solvers/water/seepage_net.h"

/* Sets the net's cells, added nodes and permeabilities, and the conductances of its links. */
talik_status seepage_make_cells(arena *memory, const site *ground, const point_field *temperature,
                                const mesh *grid, seepage_net *net, talik_error *error);
