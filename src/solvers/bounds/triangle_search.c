#include "solvers/bounds/triangle_search.h"

#include "solvers/bounds/bernstein.h"

#include <math.h>

talik_status triangles_index(arena *memory, const triangle_mesh *net, box_tree **index) {
  bounding_box *boxes;
  NEW(memory, boxes, net->count);
  for (int side = 0; side < 3 * net->count; side++) {
    boxes[side / 3] = side % 3 ? boxes[side / 3] : EMPTY_BOX;
    box_extend(&boxes[side / 3].low, &boxes[side / 3].high, corner_point(net, side));
  }
  return box_tree_create(memory, net->count, boxes, index);
}

typedef struct {
  const triangle_mesh *net;
  point where;
  int best;
  double depth, within[3];
} triangle_search;

static void try_triangle(void *context, int t) {
  triangle_search *search = context;
  point corners[3];
  double at[3];
  face_corners(search->net, t, corners);
  barycentric_of(corners, search->where, at);
  const double depth = fmin(at[0], fmin(at[1], at[2]));
  if (depth > search->depth)
    *search = (triangle_search){search->net, search->where, t, depth, {at[0], at[1], at[2]}};
}

int triangle_holding(const triangle_mesh *net, const box_tree *index, point where, double reach,
                     double within[3]) {
  triangle_search search = {net, where, .best = -1, .depth = -INFINITY};
  box_tree_search(
      index, (bounding_box){{where.x - reach, where.y - reach}, {where.x + reach, where.y + reach}},
      try_triangle, &search);
  COPY(within, search.within, 3);
  return search.best;
}
