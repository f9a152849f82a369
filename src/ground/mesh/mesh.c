#include "ground/mesh/mesh.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

void mesh_side_nodes(const mesh *grid, int side, int nodes[3]) {
  const int *element = grid->elements[side / Q8_SIDES];
  nodes[0] = element[side % Q8_SIDES];
  nodes[1] = element[side % Q8_SIDES + Q8_SIDES];
  nodes[2] = element[(side + 1) % Q8_SIDES];
}

/* Sums are taken from the element's first node, so that map coordinates lose no digits. */
point mesh_position(const mesh *grid, int element, const q8_shape *shape) {
  const point origin = grid->nodes[grid->elements[element][0]];
  point offset = {0, 0};
  for (int n = 1; n < Q8_NODES; n++) {
    const point node = grid->nodes[grid->elements[element][n]];
    offset.x += shape->value[n] * (node.x - origin.x);
    offset.y += shape->value[n] * (node.y - origin.y);
  }
  return (point){origin.x + offset.x, origin.y + offset.y};
}

double mesh_interpolate(const mesh *grid, int element, const q8_shape *shape, const double *nodal) {
  const double first = nodal[grid->elements[element][0]];
  double offset = 0, low = first, high = first;
  for (int n = 1; n < Q8_NODES; n++) {
    const double value = nodal[grid->elements[element][n]];
    offset += shape->value[n] * (value - first);
    low = value < low ? value : low;
    high = value > high ? value : high;
  }
  return first + offset < low ? low : (first + offset > high ? high : first + offset);
}

double mesh_jacobian(const mesh *grid, int element, const q8_shape *shape, double jacobian[2][2]) {
  const point origin = grid->nodes[grid->elements[element][0]];
  CLEAR(jacobian, 2);
  for (int n = 1; n < Q8_NODES; n++) {
    const point node = grid->nodes[grid->elements[element][n]];
    for (int j = 0; j < 2; j++) {
      jacobian[0][j] += shape->slope[n][j] * (node.x - origin.x);
      jacobian[1][j] += shape->slope[n][j] * (node.y - origin.y);
    }
  }
  return jacobian[0][0] * jacobian[1][1] - jacobian[0][1] * jacobian[1][0];
}

double mesh_gradients(const mesh *grid, int element, const q8_shape *shape,
                      double gradients[Q8_NODES][2]) {
  double J[2][2];
  const double determinant = mesh_jacobian(grid, element, shape, J), inverse = 1 / determinant;
  for (int n = 0; n < Q8_NODES; n++) {
    gradients[n][0] = (J[1][1] * shape->slope[n][0] - J[1][0] * shape->slope[n][1]) * inverse;
    gradients[n][1] = (J[0][0] * shape->slope[n][1] - J[0][1] * shape->slope[n][0]) * inverse;
  }
  return determinant;
}

double mesh_extent(const mesh *grid) {
  return fmax(grid->highest.x - grid->lowest.x, grid->highest.y - grid->lowest.y);
}

const mesh_group *mesh_group_named(const mesh_group *groups, int count, const char *name) {
  for (int i = 0; i < count; i++)
    if (text_equal(groups[i].name, name))
      return &groups[i];
  return NULL;
}

talik_status mesh_join_group(arena *memory, mesh_group **groups, int *count, const char *name,
                             int member) {
  const mesh_group *found = mesh_group_named(*groups, *count, name);
  const int index = found ? (int)(found - *groups) : *count;
  if (!found)
    APPEND(memory, *groups, *count, (mesh_group){.name = text_format(memory, "%s", name)});
  mesh_group *group = &(*groups)[index];
  if (group->count == 0 || group->members[group->count - 1] != member)
    APPEND(memory, group->members, group->count, member);
  return TALIK_OK;
}

static uint64_t hash_groups(uint64_t hash, const mesh_group *groups, int count) {
  for (int i = 0; i < count; i++) {
    hash = text_hash(hash, groups[i].name, strlen(groups[i].name) + 1);
    hash = text_hash(hash, groups[i].members, (size_t)groups[i].count * sizeof(int));
  }
  return hash;
}

uint64_t mesh_hash(const mesh *grid, uint64_t hash) {
  const size_t nodes = (size_t)grid->node_count;
  hash = text_hash(hash, grid->nodes, nodes * sizeof *grid->nodes);
  hash = text_hash(hash, grid->elements, (size_t)grid->element_count * sizeof *grid->elements);
  hash = hash_groups(hash, grid->surfaces, grid->surface_count);
  hash = hash_groups(hash, grid->curves, grid->curve_count);
  for (int i = 0; i < grid->field_count; i++) {
    hash = text_hash(hash, grid->fields[i].name, strlen(grid->fields[i].name) + 1);
    hash = text_hash(hash, grid->fields[i].values, nodes * sizeof(double));
  }
  return hash;
}
