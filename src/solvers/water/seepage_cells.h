/* The triangles that seepage is solved on, and their permeabilities. */
#pragma once

#include "solvers/water/seepage_net.h"

/* Sets the net's grid, added nodes, cells and permeabilities, from its `given` mesh. */
talik_status seepage_make_cells(arena *memory, const site *ground, const point_field *temperature,
                                seepage_net *net, talik_error *error);

/* -∫ ∇Nᵢ · K ∇Nⱼ for the side opposite a corner. For K = 1 it is half the corner's cotangent. */
double seepage_side_conductance(const seepage_net *net, int t, int corner);
