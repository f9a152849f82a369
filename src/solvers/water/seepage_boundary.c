#include "solvers/water/seepage_boundary.h"

/* Lengths below this share of the mesh's extent are rounding. */
static const double rounding = 1e-6;

typedef struct {
  const mesh *grid;
  ground_surface surface;
  double near;
} outline;

static bool curve_holds(const mesh_group *curve, int side) {
  for (int i = 0; curve && i < curve->count; i++)
    if (curve->members[i] == side)
      return true;
  return false;
}

static bool is_on_curve(const mesh *grid, const char *name, int side) {
  return curve_holds(mesh_group_named(grid->curves, grid->curve_count, name), side);
}

/* The x just outside a side. The ground lies to the left of it. */
static double x_outside(const outline *edge, const int nodes[3]) {
  const point *at = edge->grid->nodes;
  return at[nodes[1]].x + copysign(2 * edge->near, at[nodes[2]].y - at[nodes[0]].y);
}

/* The surface faces up, or is a vertical face with lower ground before it. */
static bool is_surface(const outline *edge, int side) {
  int nodes[3];
  mesh_side_nodes(edge->grid, side, nodes);
  const point *at = edge->grid->nodes;
  if (is_on_curve(edge->grid, "base", side) || is_on_curve(edge->grid, "underside", side))
    return false;
  if (is_on_curve(edge->grid, "surface", side) || at[nodes[0]].x > at[nodes[2]].x + edge->near)
    return true;
  const double before = ground_level(&edge->surface, x_outside(edge, nodes));
  return isfinite(before) && before < at[nodes[1]].y;
}

/* How well a stretch claims a node of a side: 0 if not at all. Where two strips meet at a vertical
 * face, that face belongs to the one before it. */
static int claim_of(const outline *edge, const site_stretch *stretch, int side, int k) {
  int nodes[3];
  mesh_side_nodes(edge->grid, side, nodes);
  const double x = edge->grid->nodes[nodes[k]].x, outside = x_outside(edge, nodes);
  if (stretch->curve)
    return is_on_curve(edge->grid, stretch->curve, side) ? 2 : 0;
  if (x < stretch->from - edge->near || x > stretch->to + edge->near || !is_surface(edge, side))
    return 0;
  return outside >= stretch->from && outside <= stretch->to ? 2 : 1;
}

static talik_status check_stretch(arena *memory, const outline *edge, const site_stretch *stretch,
                                  talik_error *error) {
  const mesh *grid = edge->grid;
  const mesh_group *curve;
  if (stretch->curve)
    TRY(site_find_group(memory, grid, 1, stretch->curve, stretch->place, &curve, error));
  for (int i = 0; i < 3 * grid->boundary.count; i++)
    if (claim_of(edge, stretch, grid->boundary.members[i / 3], i % 3))
      return TALIK_OK;
  if (stretch->curve)
    return FAIL_INPUT(error, "%s: the curve '%s' runs inside the ground. Name one on its outline",
                      stretch->place, stretch->curve);
  return FAIL_INPUT(error,
                    "%s: no node of the surface lies between x = %.8g and %.8g; the ground spans "
                    "%.8g to %.8g. Move or widen the strip, or name a side, as in 'curve: left'",
                    stretch->place, stretch->from, stretch->to, grid->lowest.x, grid->highest.x);
}

static bool lies_under_seal(const outline *edge, const site_seepage *given, int side) {
  for (int s = 0; s < given->seal_count; s++)
    if (claim_of(edge, &given->seals[s], side, 1) == 2)
      return true;
  return false;
}

/* Of two heads with an equal claim to a node, the later one holds. */
static void open_side(const outline *edge, const site_seepage *given, int side, int *claims,
                      seepage_net *net) {
  int cells[3];
  bool is_open = is_surface(edge, side);
  network_side_cells(&net->cells, side, cells);
  for (int h = 0; h < given->head_count; h++)
    for (int k = 0; k < 3; k++) {
      const int claim = claim_of(edge, &given->heads[h], side, k);
      const double head = given->heads[h].head - edge->grid->lowest.y;
      const bool is_under = head > net->level[cells[k]] - edge->near;
      const int rank = (2 * is_under + claim) * given->head_count + h;
      is_open = is_open || claim;
      if (claim && rank > claims[cells[k]]) {
        claims[cells[k]] = rank;
        net->given_head[cells[k]] = head;
      }
    }
  for (int k = 0; k < 3 && is_open; k++)
    net->conditions[cells[k]] =
        net->given_head[cells[k]] > net->level[cells[k]] - edge->near ? FIXED_HEAD : SEEPAGE_FACE;
}

/* A head on a sealed surface sends no water in, but its pond still presses there. */
static void seal_side(const outline *edge, const site_seepage *given, int side, seepage_net *net) {
  int cells[3];
  network_side_cells(&net->cells, side, cells);
  for (int k = 0; k < 3 && is_surface(edge, side); k++) {
    net->is_sealed[cells[k]] = true;
    for (int h = 0; h < given->head_count; h++)
      if (claim_of(edge, &given->heads[h], side, 1) == 2)
        net->seal_head[cells[k]] = given->heads[h].head - edge->grid->lowest.y;
  }
}

/* One that lies just past the end of a pond, and below its head, stays shut. It may be very near
 * that end, and would draw off any amount. */
static void open_added_nodes(const outline *edge, seepage_net *net) {
  const int *cell_of = net->cells.cell_of;
  for (int node = edge->grid->node_count; node < net->cells.count; node++) {
    const added_node *at = &net->added[node - edge->grid->node_count];
    const int n = cell_of[node], a = cell_of[at->ends[0]], b = cell_of[at->ends[1]];
    if (!at->is_on_outline)
      continue;
    if (net->seal_head[a] == net->seal_head[b])
      net->seal_head[n] = net->seal_head[a];
    if (net->conditions[a] == NO_FLOW || net->conditions[b] == NO_FLOW)
      continue;
    net->given_head[n] = net->given_head[a] + at->share * (net->given_head[b] - net->given_head[a]);
    if (net->given_head[n] > net->level[n] - edge->near)
      net->conditions[n] = FIXED_HEAD;
    else if (!(fmax(net->given_head[a], net->given_head[b]) > net->level[n] + edge->near))
      net->conditions[n] = SEEPAGE_FACE;
  }
}

talik_status seepage_set_conditions(arena *memory, const site *ground, seepage_net *net,
                                    talik_error *error) {
  const site_seepage *given = &ground->seepage;
  const mesh *grid = net->cells.grid;
  outline edge = {.grid = grid, .near = rounding * mesh_extent(grid)};
  int *claims;
  TRY(ground_surface_of(memory, grid, &edge.surface));
  NEW(memory, net->conditions, net->cells.count);
  NEW(memory, net->given_head, net->cells.count);
  NEW(memory, claims, net->cells.count);
  NEW(memory, net->seal_head, net->cells.count);
  NEW(memory, net->is_sealed, net->cells.count);
  for (int n = 0; n < net->cells.count; n++)
    net->given_head[n] = net->seal_head[n] = NAN;
  for (int h = 0; h < given->head_count; h++)
    TRY(check_stretch(memory, &edge, &given->heads[h], error));
  for (int s = 0; s < given->seal_count; s++)
    TRY(check_stretch(memory, &edge, &given->seals[s], error));
  for (int i = 0; i < grid->boundary.count; i++)
    if (lies_under_seal(&edge, given, grid->boundary.members[i]))
      seal_side(&edge, given, grid->boundary.members[i], net);
    else
      open_side(&edge, given, grid->boundary.members[i], claims, net);
  open_added_nodes(&edge, net);
  for (int n = 0; n < net->cells.count; n++)
    if (net->conditions[n] == FIXED_HEAD)
      return TALIK_OK;
  return FAIL_INPUT(error,
                    "%s: every head lies below its boundary, so no water enters the ground. A head "
                    "is a level, like the ground's, which spans y = %.6g to %.6g. For water at an "
                    "end of the model, write 'curve: left' or 'curve: right'",
                    given->place, grid->lowest.y, grid->highest.y);
}
