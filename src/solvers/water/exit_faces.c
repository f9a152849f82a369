/* A face may be far smaller than an element. All of its water then leaves by one node, or by the
 * last node under a pond, and the ground beside it seems dry. */
#include "solvers/water/exit_faces.h"

/* A face gets at least the first number of elements along it. In an acute toe the gradient is
 * greatest at the very tip, and has a limit there, so that element is as short as one of the second
 * number. */
enum { ELEMENTS_OF_FACE = 4, ELEMENTS_AT_TOE = 64 };

/* No side that is shorter than this share of the mesh's extent is split. The boundary conditions
 * tell points apart down to a millionth. */
static const double shortest_side = 2e-5;

/* The cells of a face form a tree, whose root holds its length and its aperture. */
typedef struct {
  int parent;
  bool is_exit;
  point along[2];      /* the outline's sides at the cell, both pointing away from it */
  double permeability; /* the largest around the cell */
  double length;
  double aperture; /* the flow over the permeability: the length under a gradient of 1 */
} exit_cell;

static int root_of(exit_cell *exits, int n) {
  while (exits[n].parent != n)
    n = exits[n].parent = exits[exits[n].parent].parent;
  return n;
}

static double distance(const network *cells, int a, int b) {
  const point from = network_point(cells, a), to = network_point(cells, b);
  return hypot(to.x - from.x, to.y - from.y);
}

static void find_exits(const seepage_net *net, const seepage_heads *state, exit_cell *exits) {
  const triangle_mesh *triangles = &net->cells.triangles;
  for (int n = 0; n < net->cells.count; n++)
    exits[n].parent = n;
  for (int side = 0; side < 3 * triangles->count; side++) {
    const int ends[] = {side_start(triangles, side), side_start(triangles, side_next(side))};
    const double *k = net->permeability[side / 3];
    exits[ends[0]].permeability = fmax(exits[ends[0]].permeability, sqrt(k[0] * k[1]));
    if (side_across(triangles, side) >= 0)
      continue;
    const point a = network_point(&net->cells, ends[0]), b = network_point(&net->cells, ends[1]);
    exits[ends[0]].along[0] = (point){b.x - a.x, b.y - a.y};
    exits[ends[1]].along[1] = (point){a.x - b.x, a.y - b.y};
    if (net->conditions[ends[0]] == SEEPAGE_FACE || net->conditions[ends[1]] == SEEPAGE_FACE)
      for (int i = 0; i < 2; i++)
        exits[ends[i]].is_exit = state->is_held[ends[i]] && state->outflow[ends[i]] < 0;
  }
  for (int n = 0; n < net->cells.count; n++)
    exits[n].aperture = exits[n].is_exit ? -state->outflow[n] / exits[n].permeability : 0;
}

static bool is_acute(const exit_cell *cell) {
  const point a = cell->along[0], b = cell->along[1];
  return a.x * b.y - a.y * b.x > 0 && a.x * b.x + a.y * b.y > 0;
}

static void join_exits(const triangle_mesh *triangles, exit_cell *exits) {
  for (int side = 0; side < 3 * triangles->count; side++) {
    const int a = side_start(triangles, side), b = side_start(triangles, side_next(side));
    if (side_across(triangles, side) >= 0 || !exits[a].is_exit || !exits[b].is_exit)
      continue;
    const int first = root_of(exits, a), second = root_of(exits, b);
    if (first == second)
      continue;
    exits[second].parent = first;
    exits[first].length += exits[second].length + side_length(triangles, side);
    exits[first].aperture += exits[second].aperture;
  }
}

talik_status mark_exit_faces(arena *scratch, const seepage_net *net, const seepage_heads *state,
                             bool *marked) {
  const mesh *grid = net->cells.grid;
  const double shortest = shortest_side * mesh_extent(grid);
  exit_cell *exits;
  NEW(scratch, exits, net->cells.count);
  find_exits(net, state, exits);
  join_exits(&net->cells.triangles, exits);
  for (int i = 0; i < 3 * grid->boundary.count; i++) {
    const int side = grid->boundary.members[i / 3];
    int cells[3];
    network_side_cells(&net->cells, side, cells);
    const exit_cell *root = &exits[root_of(exits, cells[i % 3])];
    const int pieces = is_acute(&exits[cells[i % 3]]) ? ELEMENTS_AT_TOE : ELEMENTS_OF_FACE;
    if (root->aperture > shortest / ELEMENTS_OF_FACE &&
        distance(&net->cells, cells[0], cells[2]) > fmax(shortest, root->length / pieces))
      marked[side / Q8_SIDES] = true;
  }
  return TALIK_OK;
}
