/* Joins each cell's centre to the middles of its sides, which makes a quadrilateral of each corner.
 */
#include "ground/geometry/pair_table.h"
#include "ground/mesh/cells.h"

typedef struct {
  arena *memory;
  cell_list *list;
  pair_table middles;
} splitter;

/* Adds the node Σ weights[k] nodes[k], with its fields. */
static int add_node(cell_list *list, int count, const int *nodes, const double *weights) {
  const int added = list->node_count++;
  for (int k = 0; k < count; k++) {
    for (int axis = 0; axis < 3; axis++)
      list->nodes[added][axis] += weights[k] * list->nodes[nodes[k]][axis];
    for (int f = 0; f < list->field_count; f++)
      list->fields[f].values[added] += weights[k] * list->fields[f].values[nodes[k]];
  }
  return added;
}

/* `given` is the cell's own midside node, or -1. */
static talik_status middle_of(splitter *split, int from, int to, int given, int *middle) {
  int *known;
  TRY(pair_value(split->memory, &split->middles, from, to, &known));
  if (*known < 0)
    *known = given >= 0 ? given : add_node(split->list, 2, (int[]){from, to}, (double[]){0.5, 0.5});
  *middle = *known;
  return TALIK_OK;
}

static talik_status split_cell(splitter *split, const cell *item) {
  cell_list *list = split->list;
  const int corners = cell_is_triangle(item) ? 3 : 4;
  int ring[8], *centre; /* the corners, then the middles */
  double weights[8];
  for (int k = 0; k < corners; k++) {
    ring[k] = item->nodes[k];
    TRY(middle_of(split, item->nodes[k], item->nodes[(k + 1) % corners],
                  item->node_count > corners ? item->nodes[corners + k] : -1, &ring[corners + k]));
    /* The quadratic shape functions at the centre. */
    weights[k] = corners == 3 ? -1.0 / 9 : -0.25;
    weights[corners + k] = corners == 3 ? 4.0 / 9 : 0.5;
  }
  /* A cell that is listed twice gets the same centre, and so is still known for a repeat. */
  TRY(pair_value(split->memory, &split->middles, ring[corners], ring[corners + 1], &centre));
  if (*centre < 0)
    *centre = add_node(list, 2 * corners, ring, weights);
  for (int k = 0; k < corners; k++) {
    cell child = *item;
    child.node_count = 4;
    COPY(
        child.nodes,
        ((int[]){ring[k], ring[corners + k], *centre, ring[corners + (k + corners - 1) % corners]}),
        4);
    list->cells[list->cell_count++] = child;
  }
  return TALIK_OK;
}

static talik_status split_line(splitter *split, const cell *item) {
  int middle;
  TRY(middle_of(split, item->nodes[0], item->nodes[1], -1, &middle));
  for (int k = 0; k < 2; k++) {
    cell child = *item;
    child.node_count = 2;
    child.nodes[k] = middle;
    split->list->cells[split->list->cell_count++] = child;
  }
  return TALIK_OK;
}

talik_status cells_subdivide(arena *memory, cell_list *list) {
  const cell_list before = *list;
  const size_t most_nodes = (size_t)before.node_count + 5 * (size_t)before.cell_count;
  splitter split = {.memory = memory, .list = list};
  NEW(memory, list->nodes, most_nodes);
  NEW(memory, list->cells, 4 * (size_t)before.cell_count);
  NEW(memory, list->fields, before.field_count);
  for (int n = 0; n < before.node_count; n++)
    COPY(list->nodes[n], before.nodes[n], 3);
  for (int f = 0; f < before.field_count; f++) {
    list->fields[f].name = before.fields[f].name;
    NEW(memory, list->fields[f].values, most_nodes);
    COPY(list->fields[f].values, before.fields[f].values, before.node_count);
  }
  list->cell_count = 0;
  for (int dimension = 2; dimension >= 1; dimension--)
    for (int c = 0; c < before.cell_count; c++)
      if (before.cells[c].dimension == dimension)
        TRY((dimension == 2 ? split_cell : split_line)(&split, &before.cells[c]));
  return TALIK_OK;
}
