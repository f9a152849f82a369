#include "ground/mesh/element_triangles.h"

#include <math.h>

static talik_status add_element(const mesh *grid, int e, triangle_mesh *net) {
  const int *node = grid->elements[e], *middle = node + Q8_SIDES;
  for (int s = 0; s < Q8_SIDES; s++) {
    const int before = (s + Q8_SIDES - 1) % Q8_SIDES;
    APPEND(net->memory, net->faces, net->count,
           (face){.corner = {node[s], middle[s], middle[before]},
                  .mark = {Q8_SIDES * e + s + 1, 0, Q8_SIDES * e + before + 1},
                  .zone = e});
  }
  double lengths[2];
  for (int k = 0; k < 2; k++)
    lengths[k] = hypot(grid->nodes[middle[k]].x - grid->nodes[middle[k + 2]].x,
                       grid->nodes[middle[k]].y - grid->nodes[middle[k + 2]].y);
  for (int s = lengths[1] < lengths[0]; s < Q8_SIDES; s += 2)
    APPEND(net->memory, net->faces, net->count,
           (face){.corner = {middle[s], middle[(s + 1) % 4], middle[(s + 2) % 4]}, .zone = e});
  return TALIK_OK;
}

talik_status triangles_of_elements(arena *memory, const mesh *grid, triangle_mesh *net) {
  *net = (triangle_mesh){.memory = memory};
  for (int n = 0; n < grid->node_count; n++)
    APPEND(memory, net->vertices, net->vertex_count, (vertex){.at = grid->nodes[n]});
  for (int e = 0; e < grid->element_count; e++)
    TRY(add_element(grid, e, net));
  return triangles_link(net);
}
