#include "ground/mesh/pieces.h"

talik_status cutting_begin(arena *memory, const mesh *base, cutting *job) {
  *job = (cutting){.memory = memory, .base = base};
  for (int n = 0; n < base->node_count; n++)
    APPEND(memory, job->vertices, job->vertex_count, (piece_vertex){.base = -1});
  for (int side = 0; side < Q8_SIDES * base->element_count; side++) {
    int nodes[3], *middle;
    mesh_side_nodes(base, side, nodes);
    TRY(pair_value(memory, &job->middles, nodes[0], nodes[2], &middle));
    *middle = nodes[1];
  }
  return TALIK_OK;
}

piece piece_of_element(const mesh *base, int element) {
  piece whole = {.base = element};
  COPY(whole.corners, base->elements[element], Q8_SIDES);
  COPY(whole.at, q8_node_position, Q8_SIDES);
  return whole;
}

talik_status cutting_middle(cutting *job, const piece *cell, int from, int to, int *index) {
  int *known;
  TRY(pair_value(job->memory, &job->middles, cell->corners[from], cell->corners[to], &known));
  if (*known < 0) {
    *known = job->vertex_count;
    APPEND(job->memory, job->vertices, job->vertex_count,
           (piece_vertex){cell->base,
                          {(cell->at[from][0] + cell->at[to][0]) / 2,
                           (cell->at[from][1] + cell->at[to][1]) / 2}});
  }
  *index = *known;
  return TALIK_OK;
}

/* Turns the elements' vertices into nodes. A vertex that no element has gets the node -1. */
static talik_status number_nodes(const cutting *job, mesh *grid, int **node_of) {
  NEW(job->memory, *node_of, job->vertex_count);
  for (int e = 0; e < grid->element_count; e++)
    for (int n = 0; n < Q8_NODES; n++)
      (*node_of)[grid->elements[e][n]] = true;
  for (int v = 0; v < job->vertex_count; v++)
    (*node_of)[v] = (*node_of)[v] ? grid->node_count++ : -1;
  for (int e = 0; e < grid->element_count; e++)
    for (int n = 0; n < Q8_NODES; n++)
      grid->elements[e][n] = (*node_of)[grid->elements[e][n]];
  return TALIK_OK;
}

static void place_node(const cutting *job, int v, int n, const mesh *grid) {
  const mesh *base = job->base;
  const piece_vertex *own = &job->vertices[v];
  const bool is_old = own->base < 0;
  const q8_shape shape = is_old ? (q8_shape){0} : q8_shape_at(own->at[0], own->at[1]);
  grid->nodes[n] = is_old ? base->nodes[v] : mesh_position(base, own->base, &shape);
  for (int f = 0; f < grid->field_count; f++) {
    const double *values = base->fields[f].values;
    grid->fields[f].values[n] =
        is_old ? values[v] : mesh_interpolate(base, own->base, &shape, values);
  }
}

static talik_status place_nodes(arena *memory, const cutting *job, mesh *grid) {
  int *node_of;
  TRY(number_nodes(job, grid, &node_of));
  grid->field_count = job->base->field_count;
  NEW(memory, grid->nodes, grid->node_count);
  NEW(memory, grid->fields, grid->field_count);
  for (int f = 0; f < grid->field_count; f++) {
    grid->fields[f].name = job->base->fields[f].name;
    NEW(memory, grid->fields[f].values, grid->node_count);
  }
  for (int v = 0; v < job->vertex_count; v++)
    if (node_of[v] >= 0)
      place_node(job, v, node_of[v], grid);
  return TALIK_OK;
}

static void straighten_slants(const piece *pieces, const mesh *grid) {
  for (int side = 0; side < Q8_SIDES * grid->element_count; side++) {
    const piece *cell = &pieces[side / Q8_SIDES];
    const double *a = cell->at[side % Q8_SIDES], *b = cell->at[(side + 1) % Q8_SIDES];
    int nodes[3];
    mesh_side_nodes(grid, side, nodes);
    const point from = grid->nodes[nodes[0]], to = grid->nodes[nodes[2]];
    if (a[0] != b[0] && a[1] != b[1])
      grid->nodes[nodes[1]] = (point){(from.x + to.x) / 2, (from.y + to.y) / 2};
  }
}

/* The side of the base element that a piece's side lies on, or -1. */
static int base_side_of(const piece *cell, int side) {
  const double *a = cell->at[side], *b = cell->at[(side + 1) % Q8_SIDES];
  for (int s = 0; s < Q8_SIDES; s++) {
    const int axis = 1 - s % 2;
    const double on = q8_node_position[Q8_SIDES + s][axis];
    if (a[axis] == on && b[axis] == on)
      return Q8_SIDES * cell->base + s;
  }
  return -1;
}

/* A group's members are elements, or with `per_element` sides. */
static talik_status carry_group(arena *memory, const cutting *job, const piece *pieces, int count,
                                const mesh_group *given, int per_element, mesh_group *carried) {
  bool *is_member;
  NEW(job->memory, is_member, per_element * job->base->element_count);
  carried->name = given->name;
  for (int i = 0; i < given->count; i++)
    is_member[given->members[i]] = true;
  for (int i = 0; i < per_element * count; i++) {
    const piece *cell = &pieces[i / per_element];
    const int origin = per_element == 1 ? cell->base : base_side_of(cell, i % per_element);
    if (origin >= 0 && is_member[origin])
      APPEND(memory, carried->members, carried->count, i);
  }
  return TALIK_OK;
}

talik_status cutting_finish(cutting *job, arena *memory, const piece *pieces, int count, mesh *grid,
                            talik_error *error) {
  const mesh *base = job->base;
  *grid = (mesh){.source = base->source,
                 .element_count = count,
                 .surface_count = base->surface_count,
                 .curve_count = base->curve_count};
  NEW(memory, grid->elements, count);
  NEW(memory, grid->surfaces, grid->surface_count);
  NEW(memory, grid->curves, grid->curve_count);
  for (int e = 0; e < count; e++)
    for (int k = 0; k < Q8_SIDES; k++) {
      grid->elements[e][k] = pieces[e].corners[k];
      TRY(cutting_middle(job, &pieces[e], k, (k + 1) % Q8_SIDES, &grid->elements[e][Q8_SIDES + k]));
    }
  TRY(place_nodes(memory, job, grid));
  if (job->straightens)
    straighten_slants(pieces, grid);
  for (int g = 0; g < grid->surface_count; g++)
    TRY(carry_group(memory, job, pieces, count, &base->surfaces[g], 1, &grid->surfaces[g]));
  for (int g = 0; g < grid->curve_count; g++)
    TRY(carry_group(memory, job, pieces, count, &base->curves[g], Q8_SIDES, &grid->curves[g]));
  return mesh_finish(memory, grid, error);
}
