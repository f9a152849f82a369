#include "ground/mesh/cells.h"

#include "base/text.h"
#include "ground/mesh/side_table.h"

#include <math.h>
#include <stdio.h>

typedef struct {
  arena *memory;
  const cell_list *list;
  mesh *grid;
  int *node_of; /* [list node] its index in the mesh, or -1 */
  side_table sides;
  talik_error *error;
} builder;

static int used_node_count(const cell *item) {
  return item->node_count < Q8_NODES ? item->node_count : Q8_NODES;
}

/* Keeps the nodes of surface cells, in the file's order, on the plane that they are drawn in. */
static talik_status take_nodes(builder *build, int surface_cells) {
  const cell_list *list = build->list;
  mesh *grid = build->grid;
  double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
  for (int c = 0; c < list->cell_count; c++)
    for (int n = 0; list->cells[c].dimension == 2 && n < used_node_count(&list->cells[c]); n++)
      build->node_of[list->cells[c].nodes[n]] = 1;
  for (int n = 0; n < list->node_count; n++) {
    build->node_of[n] = build->node_of[n] ? grid->node_count++ : -1;
    for (int k = 0; build->node_of[n] >= 0 && k < 3; k++) {
      low[k] = fmin(low[k], list->nodes[n][k]);
      high[k] = fmax(high[k], list->nodes[n][k]);
    }
  }
  const double flat = 1e-7 * (high[0] - low[0]);
  const int up = high[2] - low[2] <= flat ? 1 : 2;
  if (up == 2 && high[1] - low[1] > flat)
    return FAIL_INPUT(build->error,
                      "%s: the mesh is not flat: y spans %g to %g and z %g to %g. Draw the "
                      "section in the x–y or the x–z plane",
                      list->source, low[1], high[1], low[2], high[2]);
  const size_t room = (size_t)grid->node_count + (size_t)surface_cells * Q8_SIDES;
  NEW(build->memory, grid->nodes, room);
  NEW(build->memory, grid->fields, list->field_count);
  grid->field_count = list->field_count;
  for (int f = 0; f < list->field_count; f++) {
    grid->fields[f].name = text_format(build->memory, "%s", list->fields[f].name);
    NEW(build->memory, grid->fields[f].values, room);
  }
  for (int n = 0; n < list->node_count; n++) {
    if (build->node_of[n] < 0)
      continue;
    grid->nodes[build->node_of[n]] = (point){list->nodes[n][0], list->nodes[n][up]};
    for (int f = 0; f < list->field_count; f++)
      grid->fields[f].values[build->node_of[n]] = list->fields[f].values[n];
  }
  return TALIK_OK;
}

static talik_status join_groups(builder *build, const cell *item, int member) {
  mesh *grid = build->grid;
  mesh_group **groups = item->dimension == 2 ? &grid->surfaces : &grid->curves;
  int *count = item->dimension == 2 ? &grid->surface_count : &grid->curve_count;
  for (int i = 0; i < item->group_count; i++) {
    char number[16];
    const char *name = number;
    snprintf(number, sizeof number, "%d", item->groups[i]);
    for (int n = 0; n < build->list->name_count; n++)
      if (build->list->names[n].dimension == item->dimension &&
          build->list->names[n].tag == item->groups[i])
        name = build->list->names[n].name;
    TRY(mesh_join_group(build->memory, groups, count, name, member));
    if (*count > MOST_GROUPS)
      return FAIL_INPUT(build->error,
                        "%s: the physical groups pass the limit of %d. Join those of one material",
                        build->list->source, MOST_GROUPS);
  }
  return TALIK_OK;
}

static bool is_clockwise(const builder *build, const cell *item) {
  point corner[Q8_SIDES];
  for (int n = 0; n < Q8_SIDES; n++)
    corner[n] = build->grid->nodes[build->node_of[item->nodes[n]]];
  return (corner[2].x - corner[0].x) * (corner[3].y - corner[1].y) <
         (corner[2].y - corner[0].y) * (corner[3].x - corner[1].x);
}

/* MSH 2 lists a cell once for each physical group that holds it. */
static int earlier_copy(const builder *build, const int nodes[Q8_NODES]) {
  const int side = side_table_find(&build->sides, nodes[0], nodes[1]);
  for (int n = 2; side >= 0 && n < Q8_SIDES; n++)
    if (build->grid->elements[side / Q8_SIDES][(side + n) % Q8_SIDES] != nodes[n])
      return -1;
  return side < 0 ? -1 : side / Q8_SIDES;
}

static talik_status add_element(builder *build, const cell *item) {
  static const int reversed[Q8_NODES] = {0, 3, 2, 1, 7, 6, 5, 4};
  mesh *grid = build->grid;
  const bool reverse = is_clockwise(build, item);
  int *nodes = grid->elements[grid->element_count];
  for (int n = 0; n < Q8_NODES; n++)
    nodes[n] = n < item->node_count ? build->node_of[item->nodes[reverse ? reversed[n] : n]] : -1;
  int element = earlier_copy(build, nodes);
  if (element < 0) {
    element = grid->element_count++;
    grid->element_tags[element] = item->tag;
    side_table_add_element(&build->sides, element);
  }
  return join_groups(build, item, element);
}

/* Gives four-node cells their midside nodes. */
static void add_midside_nodes(builder *build) {
  mesh *grid = build->grid;
  for (int side = 0; side < Q8_SIDES * grid->element_count; side++) {
    int own[3], other[3] = {-1, -1, -1};
    mesh_side_nodes(grid, side, own);
    if (own[1] >= 0)
      continue;
    const int across = side_table_find(&build->sides, own[2], own[0]);
    if (across >= 0)
      mesh_side_nodes(grid, across, other);
    if (other[1] < 0) {
      other[1] = grid->node_count++;
      const point a = grid->nodes[own[0]], b = grid->nodes[own[2]];
      grid->nodes[other[1]] = (point){(a.x + b.x) / 2, (a.y + b.y) / 2};
      for (int f = 0; f < grid->field_count; f++) {
        double *values = grid->fields[f].values;
        values[other[1]] = (values[own[0]] + values[own[2]]) / 2;
      }
    }
    grid->elements[side / Q8_SIDES][Q8_SIDES + side % Q8_SIDES] = other[1];
  }
}

/* A line that is no element's side is construction geometry, and is passed over. */
static talik_status add_line(builder *build, const cell *item) {
  const int from = build->node_of[item->nodes[0]], to = build->node_of[item->nodes[1]];
  if (from < 0 || to < 0)
    return TALIK_OK;
  int side = side_table_find(&build->sides, from, to);
  if (side < 0)
    side = side_table_find(&build->sides, to, from);
  return side < 0 ? TALIK_OK : join_groups(build, item, side);
}

talik_status mesh_from_cells(arena *memory, const cell_list *list, mesh **built,
                             talik_error *error) {
  int surface_cells = 0;
  for (int c = 0; c < list->cell_count; c++)
    surface_cells += list->cells[c].dimension == 2;
  if (surface_cells == 0)
    return FAIL_INPUT(error,
                      "%s: the file holds no surface elements. Mesh in 2D, and if there are "
                      "physical groups, put every surface in one",
                      list->source);
  if (surface_cells > MOST_ELEMENTS)
    return FAIL_INPUT(
        error,
        "%s: %d elements pass the limit of %d. Mesh more coarsely, and refine with 'accuracy'",
        list->source, surface_cells, MOST_ELEMENTS);
  arena *scratch;
  builder build = {.memory = memory, .list = list, .error = error};
  NEW(memory, build.grid, 1);
  mesh *grid = build.grid;
  grid->source = text_format(memory, "%s", list->source);
  NEW(memory, grid->elements, surface_cells);
  NEW(memory, grid->element_tags, surface_cells);
  NEW_ARENA(memory, scratch);
  NEW(scratch, build.node_of, list->node_count);
  TRY(take_nodes(&build, surface_cells));
  TRY(side_table_create(scratch, grid, surface_cells, &build.sides));
  for (int c = 0; c < list->cell_count; c++)
    if (list->cells[c].dimension == 2)
      TRY(add_element(&build, &list->cells[c]));
  add_midside_nodes(&build);
  for (int c = 0; c < list->cell_count; c++)
    if (list->cells[c].dimension == 1)
      TRY(add_line(&build, &list->cells[c]));
  arena_free(scratch);
  *built = grid;
  return mesh_finish(memory, grid, error);
}
