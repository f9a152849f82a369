/* The data of both bounds on a mesh of triangles, each on its own safe side of the tiles'. */
#pragma once

#include "solvers/bounds/bound.h"

/* The mesh has the tiles' zones and marks. The weight has no safe side: it is taken linear in each
 * triangle, and `weight_misfit` is raised to the largest share by which that is off. */
talik_status bound_cells_of(arena *memory, const tiling *tiles, const triangle_mesh *net,
                            bound_cell *cells[BOUND_SIDES], double *weight_misfit,
                            talik_error *error);
