/* A computed thaw front bends at every tile, and a mesh that follows it has thousands of triangles
 * from the start. This one has a front of few straight sides. Each bound shifts them past the true
 * front to its own safe side: the lower one into the frozen ground, and the upper one out of it.
 *
 * The shifts only keep the bounds close. They are strict because each triangle takes its soil from
 * all the tiles that it overlaps. */
#pragma once

#include "solvers/bounds/bound.h"

/* `exact` is the coarsest mesh that follows the tiles' zones. The front may move by that share of
 * its depth. `straight` gets no triangles where the front must be followed. */
talik_status straight_front_mesh(arena *memory, const tiling *tiles, const triangle_mesh *exact,
                                 double depth_share, triangle_mesh *straight);

/* False if that turns a triangle over. */
bool straight_front_shift(triangle_mesh *net, bound_side side);
