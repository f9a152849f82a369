#include "solvers/fem/supports.h"

#include <math.h>

static void fix_side(model *body, int side, bool in_x, bool in_y) {
  int nodes[3];
  mesh_side_nodes(body->grid, side, nodes);
  for (int k = 0; k < 3; k++) {
    body->fixed[nodes[k]][0] |= in_x;
    body->fixed[nodes[k]][1] |= in_y;
  }
}

static double tolerance_of(const mesh *grid) {
  return 1e-6 * mesh_extent(grid);
}

talik_status supports_add_default(model *body, talik_error *error) {
  const mesh *grid = body->grid;
  const double tolerance = tolerance_of(grid);
  const char *remedy = mesh_group_named(grid->curves, grid->curve_count, "underside")
                           ? "If all of the underside rests on firm ground, add 'supports: "
                             "{underside: fixed, left: fixed-x, right: fixed-x}'"
                           : "Name physical curves under 'supports'";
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
                      "edge of the mesh lies along its lowest level, y = %g. %s",
                      grid->lowest.y, remedy);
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
                        "(%.8g, %.8g). %s",
                        middle.x, middle.y, remedy);
  }
  return TALIK_OK;
}

static talik_status check_held(const model *body, talik_error *error) {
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

static talik_status hold_curve(arena *memory, const site_support *support, const mesh_group *curve,
                               model *body, talik_error *error) {
  if ((support->displacement[0] != 0 || support->displacement[1] != 0) &&
      !body->loads[LOAD_DISPLACEMENT])
    NEW(memory, body->loads[LOAD_DISPLACEMENT], body->grid->node_count);
  for (int i = 0; i < curve->count; i++) {
    int nodes[3];
    fix_side(body, curve->members[i], support->holds[0], support->holds[1]);
    mesh_side_nodes(body->grid, curve->members[i], nodes);
    /* Where curves meet, a motion overrules a plain support. */
    for (int k = 0; k < 6; k++) {
      const double given = support->displacement[k % 2];
      double *motion = given != 0 ? &body->loads[LOAD_DISPLACEMENT][nodes[k / 2]][k % 2] : NULL;
      if (motion && *motion != 0 && *motion != given)
        return FAIL_INPUT(error,
                          "%s: the node at (%.8g, %.8g) is given two displacements. Leave a gap "
                          "between the curves",
                          support->place, body->grid->nodes[nodes[k / 2]].x,
                          body->grid->nodes[nodes[k / 2]].y);
      if (motion)
        *motion = given;
    }
  }
  return TALIK_OK;
}

talik_status supports_build(arena *memory, const site *ground, model *body, talik_error *error) {
  static const site_support usual[] = {{.curve = "base", .holds = {true, true}},
                                       {.curve = "underside", .holds = {true, true}},
                                       {.curve = "left", .holds = {true, false}},
                                       {.curve = "right", .holds = {true, false}}};
  const mesh *grid = body->grid;
  NEW(memory, body->fixed, grid->node_count);
  if (ground->default_supports && !ground->has_named_sides)
    TRY(error_place(supports_add_default(body, error), error, grid->source));
  for (int i = 0; ground->default_supports && ground->has_named_sides && i < COUNT_OF(usual); i++) {
    const mesh_group *curve = mesh_group_named(grid->curves, grid->curve_count, usual[i].curve);
    if (curve)
      TRY(hold_curve(memory, &usual[i], curve, body, error));
  }
  for (int i = 0; i < ground->support_count; i++) {
    const site_support *support = &ground->supports[i];
    const mesh_group *curve;
    TRY(site_find_group(memory, grid, 1, support->curve, support->place, &curve, error));
    TRY(hold_curve(memory, support, curve, body, error));
  }
  return error_place(check_held(body, error), error, ground->supports_place);
}
