#include "ground/mesh/element_triangles.h"

#include <math.h>

void element_triangles(const mesh *grid, int element, int nodes[TRIANGLES_OF_ELEMENT][3]) {
  const int *corner = grid->elements[element], *middle = corner + Q8_SIDES;
  double lengths[2];
  for (int s = 0; s < Q8_SIDES; s++)
    COPY(nodes[s], ((int[]){corner[s], middle[s], middle[(s + Q8_SIDES - 1) % Q8_SIDES]}), 3);
  for (int k = 0; k < 2; k++)
    lengths[k] = hypot(grid->nodes[middle[k]].x - grid->nodes[middle[k + 2]].x,
                       grid->nodes[middle[k]].y - grid->nodes[middle[k + 2]].y);
  for (int i = 0; i < 6; i++)
    nodes[Q8_SIDES + i / 3][i % 3] =
        middle[((lengths[1] < lengths[0]) + 2 * (i / 3) + i % 3) % Q8_SIDES];
}

static talik_status add_element(const mesh *grid, int e, triangle_mesh *net) {
  int nodes[TRIANGLES_OF_ELEMENT][3];
  element_triangles(grid, e, nodes);
  for (int t = 0; t < TRIANGLES_OF_ELEMENT; t++) {
    face piece = {.corner = {nodes[t][0], nodes[t][1], nodes[t][2]}, .zone = e};
    if (t < Q8_SIDES) {
      piece.mark[0] = Q8_SIDES * e + t + 1;
      piece.mark[2] = Q8_SIDES * e + (t + Q8_SIDES - 1) % Q8_SIDES + 1;
    }
    APPEND(net->memory, net->faces, net->count, piece);
  }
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
