#include "fem/supports.h"

#include <math.h>

static void fix_side(model *body, int side, bool in_x, bool in_y) {
  int nodes[3];
  mesh_side_nodes(body->grid, side, nodes);
  for (int k = 0; k < 3; k++) {
    body->fixed[nodes[k]][0] |= in_x;
    body->fixed[nodes[k]][1] |= in_y;
  }
}

void supports_fix_curve(model *body, const mesh_group *curve, bool in_x, bool in_y) {
  for (int i = 0; i < curve->count; i++)
    fix_side(body, curve->members[i], in_x, in_y);
}

static double tolerance_of(const mesh *grid) {
  return 1e-6 * mesh_extent(grid);
}

talik_status supports_add_default(model *body, talik_error *error) {
  const mesh *grid = body->grid;
  const double tolerance = tolerance_of(grid);
  int base_sides = 0;
  for (int i = 0; i < grid->boundary.count; i++) {
    int nodes[3];
    mesh_side_nodes(grid, grid->boundary.members[i], nodes);
    const point from = grid->nodes[nodes[0]], to = grid->nodes[nodes[2]];
    const bool on_base = fmax(from.y, to.y) < grid->lowest.y + tolerance;
    const bool on_side = fmax(from.x, to.x) < grid->lowest.x + tolerance ||
                         fmin(from.x, to.x) > grid->highest.x - tolerance;
    if (on_base || on_side)
      fix_side(body, grid->boundary.members[i], true, on_base);
    base_sides += on_base;
  }
  if (base_sides == 0)
    return FAIL_INPUT(error,
                      "the body is unsupported: the default supports fix a level base, and no "
                      "edge of the mesh lies along its lowest level, y = %g. Name physical curves "
                      "under 'supports'",
                      grid->lowest.y);
  /* A base that steps or slopes, or a side that leans, would otherwise hang in the air unseen. */
  for (int i = 0; i < grid->boundary.count; i++) {
    int nodes[3];
    mesh_side_nodes(grid, grid->boundary.members[i], nodes);
    const point middle = grid->nodes[nodes[1]];
    const bool touches_base = body->fixed[nodes[0]][1] || body->fixed[nodes[2]][1];
    if (touches_base && !body->fixed[nodes[1]][0] &&
        grid->nodes[nodes[2]].x > grid->nodes[nodes[0]].x - tolerance &&
        middle.x > grid->lowest.x && middle.x < grid->highest.x)
      return FAIL_INPUT(error,
                        "the body is partly unsupported: the default supports fix a level base "
                        "between vertical sides, but the underside leaves the base near "
                        "(%.8g, %.8g). Name physical curves under 'supports'",
                        middle.x, middle.y);
  }
  return TALIK_OK;
}

talik_status supports_check(const model *body, talik_error *error) {
  /* A turn is held if supports in x stand at two levels, or supports in y at two abscissae. */
  double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
  for (int n = 0; n < body->grid->node_count; n++)
    for (int k = 0; k < 2; k++) {
      const double across = k == 0 ? body->grid->nodes[n].y : body->grid->nodes[n].x;
      if (body->fixed[n][k]) {
        low[k] = fmin(low[k], across);
        high[k] = fmax(high[k], across);
      }
    }
  const char *motion = NULL;
  if (isinf(low[1]))
    motion = "move vertically";
  else if (isinf(low[0]))
    motion = "slide horizontally";
  else if (fmax(high[0] - low[0], high[1] - low[1]) < tolerance_of(body->grid))
    motion = "turn";
  if (motion)
    return FAIL_INPUT(error, "the body is unsupported: it is free to %s. Make a curve 'fixed'",
                      motion);
  return TALIK_OK;
}
