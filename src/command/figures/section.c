#include "command/figures/section.h"

#include "ground/mesh/ground.h"
#include "ground/mesh/side_table.h"

#include <math.h>
#include <string.h>

enum { MOST_MATERIALS = 1000 };

talik_status result_polyline(arena *memory, const talik_result *result, const char *path,
                             polyline *line) {
  const talik_array *array = talik_result_array(result, path);
  *line = (polyline){0};
  if (!array || !result_reals(result, path, (int)array->shape[0], 2))
    return TALIK_OK;
  line->count = (int)array->shape[0];
  NEW(memory, line->points, line->count);
  COPY(line->points, array->reals, line->count);
  return TALIK_OK;
}

static const int *integers_at(const talik_result *result, const char *path, int rows, int columns) {
  const talik_array *array = talik_result_array(result, path);
  const bool fits = array && array->shape[0] == (size_t)rows &&
                    array->shape[1] == (size_t)columns && array->rank < 3;
  return fits ? array->integers : NULL;
}

static talik_status take_materials(arena *memory, section *ground) {
  const mesh *grid = ground->grid;
  const int *given = integers_at(ground->result, "/cell/material", grid->element_count, 0);
  const char *names = result_document_at(ground->result, "/model/materials");
  NEW(memory, ground->material_of, grid->element_count);
  ground->material_count = 1;
  for (int e = 0; given && e < grid->element_count; e++) {
    ground->material_of[e] = given[e] > 0 && given[e] < MOST_MATERIALS ? given[e] : 0;
    if (ground->material_of[e] >= ground->material_count)
      ground->material_count = ground->material_of[e] + 1;
  }
  NEW(memory, ground->material_names, ground->material_count);
  for (int m = 0; names && *names && m < ground->material_count; m++) {
    const size_t length = strcspn(names, "\n");
    ground->material_names[m] = text_trimmed(memory, names, length);
    names += length + (names[length] != '\0');
  }
  for (int s = 0; !names && s < grid->surface_count; s++)
    if (grid->surfaces[s].count && grid->surface_count == ground->material_count)
      ground->material_names[ground->material_of[grid->surfaces[s].members[0]]] =
          grid->surfaces[s].name;
  return TALIK_OK;
}

static talik_status take_freezing_points(arena *memory, section *ground) {
  const talik_array *given = talik_result_array(ground->result, "/model/freezing_point");
  double *points;
  NEW(memory, points, ground->material_count);
  for (int m = 0; given && given->reals && m < ground->material_count; m++)
    points[m] = (size_t)m < given->shape[0] && isfinite(given->reals[m]) ? given->reals[m] : 0;
  ground->freezing_points = points;
  return TALIK_OK;
}

static talik_status find_interfaces(arena *memory, section *ground) {
  const mesh *grid = ground->grid;
  side_table sides;
  TRY(side_table_create(memory, grid, grid->element_count, &sides));
  for (int e = 0; e < grid->element_count; e++)
    side_table_add_element(&sides, e);
  for (int side = 0; side < Q8_SIDES * grid->element_count; side++) {
    int nodes[3];
    mesh_side_nodes(grid, side, nodes);
    const int other = side_table_find(&sides, nodes[2], nodes[0]);
    if (other > side &&
        ground->material_of[other / Q8_SIDES] != ground->material_of[side / Q8_SIDES])
      APPEND(memory, ground->interfaces, ground->interface_count, side);
  }
  return TALIK_OK;
}

static talik_status take_water_line(arena *memory, section *ground) {
  const talik_array *array = talik_result_array(ground->result, "/seepage/water_line");
  polyline *ends = &ground->water_line;
  if (!array || !result_reals(ground->result, array->path, (int)array->shape[0], 4))
    return TALIK_OK;
  ends->count = 2 * (int)array->shape[0];
  NEW(memory, ends->points, ends->count);
  COPY(ends->points, array->reals, ends->count);
  return TALIK_OK;
}

talik_status section_of(arena *memory, const talik_result *result, section *ground,
                        talik_error *error) {
  mesh *grid;
  TRY(result_mesh(memory, result, "/mesh", &grid, error));
  *ground = (section){.result = result,
                      .grid = grid,
                      .fixed = integers_at(result, "/model/fixed", grid->node_count, 2),
                      .monitor = result_reals(result, "/model/monitor", 2, 1)};
  TRY(result_polyline(memory, result, "/slip_surface/points", &ground->slip));
  TRY(result_polyline(memory, result, "/model/water_table", &ground->water_table));
  TRY(take_water_line(memory, ground));
  TRY(take_materials(memory, ground));
  TRY(take_freezing_points(memory, ground));
  return ground->material_count > 1 ? find_interfaces(memory, ground) : TALIK_OK;
}

extent section_whole(const section *ground) {
  return (extent){ground->grid->lowest, ground->grid->highest};
}

extent section_around_mechanism(const section *ground) {
  const mesh *grid = ground->grid;
  const double *velocity = result_reals(ground->result, "/final/mechanism", grid->node_count, 2);
  extent moving = NO_EXTENT;
  for (int i = 0; i < ground->slip.count; i++)
    extent_include(&moving, ground->slip.points[i]);
  for (int n = 0; velocity && n < grid->node_count; n++)
    if (hypot(velocity[2 * n], velocity[2 * n + 1]) > 0.1) /* the fastest node has 1 */
      extent_include(&moving, grid->nodes[n]);
  /* A shallow slide needs less ground around it. */
  const double depth = talik_result_number(ground->result, "slip_depth");
  /* A small slide is shown with enough of its slope to tell where it is. */
  const double size = fmax(extent_size(moving),
                           extent_size(moving) > 0 ? (grid->highest.y - grid->lowest.y) / 2 : 0);
  const double beside = size * fmax(0.08, fmin(0.3, 1.5 * depth / size)), below = 0.47 * beside;
  if (ground->true_grid)
    return (extent){
        {fmax(grid->lowest.x, moving.lowest.x - beside), fmax(grid->lowest.y, -2 * depth)},
        {fmin(grid->highest.x, moving.highest.x + beside), 0}};
  const extent view = {{fmax(grid->lowest.x, moving.lowest.x - beside),
                        fmax(grid->lowest.y, moving.lowest.y - below)},
                       {fmin(grid->highest.x, moving.highest.x + beside),
                        fmin(grid->highest.y, moving.highest.y + below)}};
  const bool is_sound =
      size > 0 && view.lowest.x < view.highest.x && view.lowest.y < view.highest.y;
  return is_sound ? view : section_whole(ground);
}

bool section_has_thin_slide(const section *ground) {
  const double thinnest = 0.015; /* depth over length */
  const polyline *slip = &ground->slip;
  const double depth = talik_result_number(ground->result, "slip_depth");
  return slip->count && depth > 0 &&
         depth < thinnest * fabs(slip->points[0].x - slip->points[slip->count - 1].x);
}

static talik_status flatten_points(arena *memory, const ground_surface *surface, int count,
                                   point **points) {
  const point *given = *points;
  NEW(memory, *points, count);
  for (int i = 0; i < count; i++) {
    const double level = ground_level(surface, given[i].x);
    (*points)[i] = (point){given[i].x, isfinite(level) ? given[i].y - level : 0};
  }
  return TALIK_OK;
}

talik_status section_flatten(arena *memory, const section *ground, section *flat) {
  enum { WATER_POINTS = 400 };
  const mesh *real = ground->grid;
  ground_surface surface;
  mesh *grid;
  NEW(memory, grid, 1);
  *grid = *real;
  *flat = *ground;
  flat->grid = grid;
  flat->true_grid = real;
  flat->water_table.count = ground->water_table.count ? WATER_POINTS : 0;
  NEW(memory, flat->water_table.points, flat->water_table.count);
  for (int i = 0; i < flat->water_table.count; i++) {
    const double x = real->lowest.x + (real->highest.x - real->lowest.x) * (i + 0.5) / WATER_POINTS;
    flat->water_table.points[i] = (point){x, polyline_level(&ground->water_table, x)};
  }
  TRY(ground_surface_of(memory, real, &surface));
  TRY(flatten_points(memory, &surface, grid->node_count, &grid->nodes));
  polyline *const lines[] = {&flat->slip, &flat->water_table, &flat->water_line};
  for (int l = 0; l < COUNT_OF(lines); l++)
    TRY(flatten_points(memory, &surface, lines[l]->count, &lines[l]->points));
  grid->lowest = grid->highest = grid->nodes[0];
  for (int n = 0; n < grid->node_count; n++)
    box_extend(&grid->lowest, &grid->highest, grid->nodes[n]);
  return TALIK_OK;
}

extent section_around_slope(const section *ground) {
  const double level = 0.02, margin = 0.15; /* a gradient; a share of the faces' size */
  const mesh *grid = ground->grid;
  extent faces = NO_EXTENT, view = section_around_mechanism(ground);
  for (int i = 0; i < grid->boundary.count; i++) {
    int nodes[3];
    mesh_side_nodes(grid, grid->boundary.members[i], nodes);
    const point from = grid->nodes[nodes[0]], to = grid->nodes[nodes[2]];
    const double x = grid->nodes[nodes[1]].x, edge = 1e-6 * mesh_extent(grid);
    /* The outline runs anticlockwise, so its top runs to the left. */
    if (to.x < from.x + edge && fabs(to.y - from.y) > level * fabs(to.x - from.x) &&
        x > grid->lowest.x + edge && x < grid->highest.x - edge) {
      extent_include(&faces, from);
      extent_include(&faces, to);
    }
  }
  if (!(faces.lowest.x <= faces.highest.x))
    return section_whole(ground);
  faces = extent_padded(faces, margin);
  extent_include(
      &view, (point){fmax(faces.lowest.x, grid->lowest.x), fmax(faces.lowest.y, grid->lowest.y)});
  extent_include(&view, (point){fmin(faces.highest.x, grid->highest.x),
                                fmin(faces.highest.y, grid->highest.y)});
  return view;
}
