/* Finds the triangle that holds a point. */
#pragma once

#include "ground/geometry/box_tree.h"
#include "ground/geometry/triangles.h"

talik_status triangles_index(arena *memory, const triangle_mesh *net, box_tree **index);

/* Of the triangles within reach, the one in which the point lies deepest, or -1. Gives the
 * barycentric coordinates there. */
int triangle_holding(const triangle_mesh *net, const box_tree *index, point where, double reach,
                     double within[3]);
