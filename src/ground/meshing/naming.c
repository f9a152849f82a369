#include "ground/meshing/naming.h"

#include <math.h>

static const geometry_part *part_numbered(const geometry *section, int index) {
  return index < section->layer_count ? &section->layers[index]
                                      : &section->regions[index - section->layer_count];
}

static talik_status name_surfaces(arena *memory, const geometry *section, mesh *grid,
                                  talik_error *error) {
  const q8_shape middle = q8_shape_at(0, 0);
  for (int e = 0; e < grid->element_count; e++) {
    const int index = geometry_part_at(section, mesh_position(grid, e, &middle));
    TRY(mesh_join_group(memory, &grid->surfaces, &grid->surface_count,
                        part_numbered(section, index)->name, e));
  }
  for (int index = 0; index < section->layer_count + section->region_count; index++) {
    const geometry_part *part = part_numbered(section, index);
    if (!part->is_implied && !mesh_group_named(grid->surfaces, grid->surface_count, part->name))
      return FAIL_INPUT(error, "%s: no part of '%s' lies in the ground. Check its levels",
                        part->place, part->name);
  }
  return TALIK_OK;
}

static talik_status name_curves(arena *memory, const geometry *section, mesh *grid) {
  const double near = 10 * section->tolerance;
  for (int i = 0; i < grid->boundary.count; i++) {
    int nodes[3];
    mesh_side_nodes(grid, grid->boundary.members[i], nodes);
    const point from = grid->nodes[nodes[0]], to = grid->nodes[nodes[2]];
    /* A vertical face that the surface itself draws is no side of the model. */
    const bool is_drawn = section->surface.count &&
                          polyline_distance(&section->surface, false, grid->nodes[nodes[1]]) < near;
    const char *name = "surface";
    if (fmax(from.y, to.y) < grid->lowest.y + near ||
        (section->base_line.count && !is_drawn &&
         polyline_distance(&section->base_line, false, grid->nodes[nodes[1]]) < near))
      name = "base";
    else if (!is_drawn && fmax(from.x, to.x) < grid->lowest.x + near)
      name = "left";
    else if (!is_drawn && fmin(from.x, to.x) > grid->highest.x - near)
      name = "right";
    TRY(mesh_join_group(memory, &grid->curves, &grid->curve_count, name,
                        grid->boundary.members[i]));
  }
  return TALIK_OK;
}

/* Whether a side faces down with no ground below it, which an overhang would have. */
static bool is_underside(const mesh *grid, int side, double near) {
  int own[3], other[3];
  mesh_side_nodes(grid, side, own);
  const point middle = grid->nodes[own[1]];
  bool is_lowest = grid->nodes[own[2]].x > grid->nodes[own[0]].x + near;
  for (int i = 0; i < grid->boundary.count && is_lowest; i++) {
    mesh_side_nodes(grid, grid->boundary.members[i], other);
    const polyline piece = {2, (point[]){grid->nodes[other[0]], grid->nodes[other[2]]}};
    is_lowest = middle.x < piece.points[0].x || middle.x >= piece.points[1].x ||
                polyline_level(&piece, middle.x) > middle.y - near;
  }
  return is_lowest;
}

/* Whether a side is the riser of a step in the underside: the ground before it lies wholly higher.
 */
static bool is_riser(const mesh *grid, int side, double near) {
  int own[3], other[3];
  mesh_side_nodes(grid, side, own);
  const point from = grid->nodes[own[0]], to = grid->nodes[own[2]];
  const double x = from.x + copysign(2 * near, to.y - from.y);
  double lowest = INFINITY;
  for (int i = 0; i < grid->boundary.count && fabs(to.x - from.x) <= near; i++) {
    mesh_side_nodes(grid, grid->boundary.members[i], other);
    const polyline piece = {2, (point[]){grid->nodes[other[0]], grid->nodes[other[2]]}};
    if (x >= piece.points[0].x && x < piece.points[1].x)
      lowest = fmin(lowest, polyline_level(&piece, x));
  }
  return isfinite(lowest) && lowest > (from.y + to.y) / 2;
}

/* Regions may rest on firm ground that slopes or steps, of which `base` is only the lowest part. */
static talik_status name_underside(arena *memory, const geometry *section, mesh *grid) {
  const mesh_group *base = mesh_group_named(grid->curves, grid->curve_count, "base");
  const int level_count = base ? base->count : 0;
  int count = 0, *sides = NULL;
  for (int i = 0; i < grid->boundary.count && !section->surface.count; i++)
    if (is_underside(grid, grid->boundary.members[i], 10 * section->tolerance) ||
        is_riser(grid, grid->boundary.members[i], 10 * section->tolerance))
      APPEND(memory, sides, count, grid->boundary.members[i]);
  for (int i = 0; i < count && count > level_count; i++)
    TRY(mesh_join_group(memory, &grid->curves, &grid->curve_count, "underside", sides[i]));
  return TALIK_OK;
}

talik_status name_groups(arena *memory, const geometry *section, mesh *grid, talik_error *error) {
  TRY(name_surfaces(memory, section, grid, error));
  TRY(name_curves(memory, section, grid));
  return name_underside(memory, section, grid);
}
