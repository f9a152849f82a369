/* Q8 elements cut into triangles between their nodes. */
#pragma once

#include "ground/geometry/triangles.h"
#include "ground/mesh/mesh.h"

enum { TRIANGLES_OF_ELEMENT = 6 };

/* The nodes of a triangle at each corner, and of two more that share the shorter line between the
 * middles of opposite sides. */
void element_triangles(const mesh *grid, int element, int nodes[TRIANGLES_OF_ELEMENT][3]);

/* Those of each element, with its nodes as vertices and its index as their zone. A half of
 * the element's side s has the mark 4 * element + s + 1. */
talik_status triangles_of_elements(arena *memory, const mesh *grid, triangle_mesh *net);
