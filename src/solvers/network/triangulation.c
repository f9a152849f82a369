#include "solvers/network/triangulation.h"

#include "ground/geometry/pair_table.h"
#include "ground/geometry/polyline.h"

#include <math.h>

double triangle_area(const mesh *grid, const triangle *cell) {
  point corners[3];
  for (int k = 0; k < 3; k++)
    corners[k] = grid->nodes[cell->nodes[k]];
  return polygon_area(&(polyline){3, corners});
}

double triangle_cotangent(const mesh *grid, const triangle *cell, int corner) {
  const point at = grid->nodes[cell->nodes[corner]];
  const point a = grid->nodes[cell->nodes[(corner + 1) % 3]],
              b = grid->nodes[cell->nodes[(corner + 2) % 3]];
  return ((a.x - at.x) * (b.x - at.x) + (a.y - at.y) * (b.y - at.y)) /
         (2 * triangle_area(grid, cell));
}

/* Turns the side that two triangles share, opposite the given corners, if that makes them Delaunay.
 */
static bool flip(const mesh *grid, triangle *first, int i, triangle *second, int j) {
  if (first->soil != second->soil ||
      triangle_cotangent(grid, first, i) + triangle_cotangent(grid, second, j) > -1e-9)
    return false;
  const int a = first->nodes[i], b = second->nodes[j];
  const triangle left = {{a, first->nodes[(i + 1) % 3], b}, first->soil};
  const triangle right = {{a, b, first->nodes[(i + 2) % 3]}, first->soil};
  if (triangle_area(grid, &left) <= 0 || triangle_area(grid, &right) <= 0)
    return false;
  *first = left;
  *second = right;
  return true;
}

/* One round of Lawson's flips, in which no triangle is changed twice. */
static talik_status flip_round(arena *scratch, const mesh *grid, triangulation *result, bool *any) {
  pair_table sides = {0};
  bool *is_changed;
  NEW(scratch, is_changed, result->count);
  *any = false;
  for (int t = 0; t < result->count; t++)
    for (int k = 0; k < 3 && !is_changed[t]; k++) {
      triangle *cell = &result->triangles[t];
      int *other;
      TRY(pair_value(scratch, &sides, cell->nodes[(k + 1) % 3], cell->nodes[(k + 2) % 3], &other));
      if (*other >= 0 && !is_changed[*other / 3] &&
          flip(grid, cell, k, &result->triangles[*other / 3], *other % 3))
        *any = is_changed[t] = is_changed[*other / 3] = true;
      *other = 3 * t + k;
    }
  return TALIK_OK;
}

talik_status triangulation_flip(arena *memory, const mesh *grid, triangulation *result) {
  enum { MOST_ROUNDS = 100 };
  bool any = true;
  for (int round = 0; any && round < MOST_ROUNDS; round++) {
    arena *scratch;
    NEW_ARENA(memory, scratch);
    TRY(flip_round(scratch, grid, result, &any));
    arena_free(scratch);
  }
  return TALIK_OK;
}

talik_status triangulate(arena *memory, const mesh *grid, const int *soil_of,
                         triangulation *result) {
  static const int pieces[6][3] = {{0, 4, 7}, {1, 5, 4}, {2, 6, 5},
                                   {3, 7, 6}, {4, 5, 6}, {6, 7, 4}};
  result->count = COUNT_OF(pieces) * grid->element_count;
  NEW(memory, result->triangles, result->count);
  for (int t = 0; t < result->count; t++) {
    result->triangles[t].soil = soil_of[t / COUNT_OF(pieces)];
    for (int k = 0; k < 3; k++)
      result->triangles[t].nodes[k] =
          grid->elements[t / COUNT_OF(pieces)][pieces[t % COUNT_OF(pieces)][k]];
  }
  return triangulation_flip(memory, grid, result);
}
