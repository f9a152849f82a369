/* A vertex is removed by moving it onto a neighbour. Each pass removes vertices that share no
 * triangle, and flips then restore the mesh's shape. */
#include "ground/geometry/coarsen.h"

#include <math.h>

enum { MOST_SPOKES = 64 };

/* The corners at one vertex, anticlockwise. On the outline, the first one's side is a part of it.
 */
typedef struct {
  int count;
  bool is_closed;
  int corner[MOST_SPOKES];
} star;

static bool find_star(const triangle_mesh *net, int corner, star *found) {
  int first = corner;
  while (side_across(net, first) >= 0 && side_next(side_across(net, first)) != corner)
    first = side_next(side_across(net, first));
  found->is_closed = side_across(net, first) >= 0;
  found->count = 0;
  for (int at = first; at >= 0 && (at != first || found->count == 0);
       at = side_across(net, side_previous(at))) {
    if (found->count == MOST_SPOKES)
      return false;
    found->corner[found->count++] = at;
  }
  return true;
}

/* Spoke k is the side of corner k. An open star has one more, which runs inwards. */
static int spoke_side(const star *around, int k) {
  return k < around->count ? around->corner[k] : side_previous(around->corner[k - 1]);
}

static int spoke_end(const triangle_mesh *net, const star *around, int k) {
  const int side = spoke_side(around, k);
  return side_start(net, k < around->count ? side_next(side) : side);
}

/* How far the vertex lies off the line between two spokes' ends. */
static double bend_of(const triangle_mesh *net, const star *around, const int spokes[2]) {
  const point at = corner_point(net, around->corner[0]);
  const point a = net->vertices[spoke_end(net, around, spokes[0])].at;
  const point b = net->vertices[spoke_end(net, around, spokes[1])].at;
  const bool runs_through = side_mark(net, spoke_side(around, spokes[0])) ==
                                side_mark(net, spoke_side(around, spokes[1])) &&
                            (a.x - at.x) * (b.x - at.x) + (a.y - at.y) * (b.y - at.y) < 0;
  return runs_through ? fabs(twice_area(a, at, b)) / hypot(b.x - a.x, b.y - a.y) : INFINITY;
}

/* The least height of the triangles that would be left. */
static double height_after(const triangle_mesh *net, const star *around, int target) {
  const point to = net->vertices[target].at;
  double least = INFINITY;
  for (int k = 0; k < around->count; k++) {
    const int next = side_next(around->corner[k]), last = side_previous(around->corner[k]);
    if (side_start(net, next) == target || side_start(net, last) == target)
      continue;
    const point a = corner_point(net, next), b = corner_point(net, last);
    const double span = fabs(a.x - to.x) + fabs(a.y - to.y) + fabs(b.x - to.x) + fabs(b.y - to.y);
    least = fmin(least, twice_area(to, a, b) / span);
  }
  return least;
}

/* The neighbour onto which the vertex may best move, or -1. */
static int choose_target(const triangle_mesh *net, const star *around, double tolerance,
                         bool is_loose) {
  const int spokes = around->count + !around->is_closed;
  int features[MOST_SPOKES + 1], count = 0, best = -1;
  for (int k = 0; k < spokes; k++)
    if (side_is_feature(net, spoke_side(around, k)))
      features[count++] = k;
  const double bend = count == 0 ? 0 : count == 2 ? bend_of(net, around, features) : INFINITY;
  if (around->count < 2 || (is_loose ? isinf(bend) : bend > tolerance))
    return -1;
  double highest = tolerance;
  for (int i = 0; i < (count ? count : spokes); i++) {
    const int target = spoke_end(net, around, count ? features[i] : i);
    const double height = height_after(net, around, target);
    if (height > highest) {
      highest = height;
      best = target;
    }
  }
  return best;
}

/* A triangle that has both vertices goes, and its other two sides become one. */
static void close_face(triangle_mesh *net, int spoke, int rim) {
  const int inner = side_across(net, spoke), outer = side_across(net, rim);
  net->faces[inner / 3].across[inner % 3] = outer;
  net->faces[inner / 3].mark[inner % 3] = side_mark(net, rim);
  if (outer >= 0)
    net->faces[outer / 3].across[outer % 3] = inner;
  net->faces[spoke / 3].corner[0] = -1;
}

static void move_onto(triangle_mesh *net, const star *around, int target) {
  for (int k = 0; k < around->count; k++) {
    const int corner = around->corner[k], rim = side_next(corner), last = side_previous(corner);
    if (side_start(net, rim) == target)
      close_face(net, last, rim);
    else if (side_start(net, last) == target)
      close_face(net, corner, rim);
    else
      net->faces[corner / 3].corner[corner % 3] = target;
  }
}

/* `seen` is scratch, one for each vertex. Returns how many were removed. */
static int remove_vertices(triangle_mesh *net, double tolerance, const bool *is_loose, bool *seen) {
  int removed = 0;
  CLEAR(seen, net->vertex_count);
  for (int corner = 0; corner < 3 * net->count; corner++) {
    star around;
    if (net->faces[corner / 3].corner[0] < 0 || seen[side_start(net, corner)])
      continue;
    seen[side_start(net, corner)] = true;
    const int target =
        find_star(net, corner, &around)
            ? choose_target(net, &around, tolerance, is_loose[side_start(net, corner)])
            : -1;
    if (target < 0)
      continue;
    for (int k = 0; k < around.count + !around.is_closed; k++)
      seen[spoke_end(net, &around, k)] = true;
    move_onto(net, &around, target);
    removed++;
  }
  return removed;
}

talik_status triangles_coarsen(arena *memory, const triangle_mesh *fine, double tolerance,
                               const bool *is_loose, triangle_mesh *coarse) {
  arena *scratch;
  triangle_mesh work;
  bool *seen, *goes;
  NEW_ARENA(memory, scratch);
  TRY(triangles_copy(scratch, fine, &work));
  NEW(scratch, seen, work.vertex_count);
  NEW(scratch, goes, work.vertex_count);
  for (int corner = 0; is_loose && corner < 3 * work.count; corner++)
    goes[side_start(&work, corner)] = is_loose[side_start(fine, corner)];
  do
    triangles_make_delaunay(&work);
  while (remove_vertices(&work, tolerance, goes, seen) > 0);
  TRY(triangles_copy(memory, &work, coarse));
  arena_free(scratch);
  return TALIK_OK;
}
