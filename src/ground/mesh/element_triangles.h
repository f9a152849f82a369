/* Q8 elements cut into triangles between their nodes. */
#pragma once

#include "ground/geometry/triangles.h"
#include "ground/mesh/mesh.h"

/* Six triangles for each element, with its nodes as vertices and its index as their zone. A half of
 * the element's side s has the mark 4 * element + s + 1. */
talik_status triangles_of_elements(arena *memory, const mesh *grid, triangle_mesh *net);
