/* What makes a list of elements a mesh: each is untangled, and they join side to side. */
#include "base/text.h"
#include "ground/mesh/mesh.h"
#include "ground/mesh/side_table.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static const char *describe(arena *memory, const mesh *grid, int element) {
  const q8_shape middle = q8_shape_at(0, 0);
  const point centre = mesh_position(grid, element, &middle);
  return text_format(memory, "element %" PRId64 " near (%.8g, %.8g)",
                     grid->element_tags ? grid->element_tags[element] : element + 1, centre.x,
                     centre.y);
}

static talik_status check_shapes(arena *scratch, const mesh *grid, talik_error *error) {
  const gauss_rule rule = gauss_rule_of(3);
  q8_shape at_node[Q8_NODES];
  for (int n = 0; n < Q8_NODES; n++)
    at_node[n] = q8_shape_at(q8_node_position[n][0], q8_node_position[n][1]);
  for (int e = 0; e < grid->element_count; e++) {
    double jacobian[2][2], least = INFINITY, largest = 0;
    for (int g = 0; g < rule.count; g++) {
      const double determinant = mesh_jacobian(grid, e, &rule.shape[g], jacobian);
      least = fmin(least, determinant);
      largest = fmax(largest, determinant);
    }
    bool sound = least > 1e-9 * largest && isfinite(largest) && largest > 1e-30;
    /* A straight corner, where the determinant vanishes, does no harm. */
    for (int n = 0; n < Q8_NODES; n++)
      sound = sound && mesh_jacobian(grid, e, &at_node[n], jacobian) > -1e-6 * largest;
    if (!sound)
      return FAIL_INPUT(error,
                        "%s: %s is tangled or has no area: its Jacobian is not positive "
                        "throughout. Move its nodes or mesh again",
                        grid->source, describe(scratch, grid, e));
  }
  return TALIK_OK;
}

static int root_of(int *parent, int element) {
  while (parent[element] != element)
    element = parent[element] = parent[parent[element]];
  return element;
}

static talik_status join_sides(arena *memory, arena *scratch, mesh *grid, talik_error *error) {
  side_table table;
  int *body; /* union-find over elements that share a side */
  TRY(side_table_create(scratch, grid, grid->element_count, &table));
  NEW(scratch, body, grid->element_count);
  for (int e = 0; e < grid->element_count; e++) {
    side_table_add_element(&table, e);
    body[e] = e;
  }
  grid->boundary = (mesh_group){.name = "boundary"};
  for (int side = 0; side < Q8_SIDES * grid->element_count; side++) {
    const int element = side / Q8_SIDES;
    int own[3], other[3];
    mesh_side_nodes(grid, side, own);
    const int twin = side_table_find(&table, own[0], own[2]);
    if (twin != side)
      return FAIL_INPUT(error, "%s: %s is tangled: it overlaps %s. Move its nodes or mesh again",
                        grid->source, describe(scratch, grid, element),
                        describe(scratch, grid, twin / Q8_SIDES));
    const int across = side_table_find(&table, own[2], own[0]);
    if (across < 0) {
      APPEND(memory, grid->boundary.members, grid->boundary.count, side);
      continue;
    }
    mesh_side_nodes(grid, across, other);
    if (other[1] != own[1])
      return FAIL_INPUT(error,
                        "%s: %s and %s share two corners but not the node between them. Merge "
                        "duplicate nodes (in Gmsh: Coherence Mesh)",
                        grid->source, describe(scratch, grid, element),
                        describe(scratch, grid, across / Q8_SIDES));
    body[root_of(body, element)] = root_of(body, across / Q8_SIDES);
  }
  for (int e = 1; e < grid->element_count; e++)
    if (root_of(body, e) != root_of(body, 0))
      return FAIL_INPUT(error,
                        "%s: the mesh is in unconnected parts: no shared sides lead from %s to "
                        "%s. Remove the loose part, or merge duplicate nodes (in Gmsh: Coherence)",
                        grid->source, describe(scratch, grid, e), describe(scratch, grid, 0));
  return TALIK_OK;
}

typedef struct {
  double key;
  point from, middle, to;
  int element;
} outer_side;

/* Along a direction that no drawn line is likely to be square to. */
static double sorting_key(point at) {
  return at.x + 0.7390851 * at.y;
}

static int by_key(const void *a, const void *b) {
  const double left = ((const outer_side *)a)->key, right = ((const outer_side *)b)->key;
  return (left > right) - (left < right);
}

static bool lies_on(point at, const outer_side *side) {
  const point along = {side->to.x - side->from.x, side->to.y - side->from.y};
  const point to = {at.x - side->from.x, at.y - side->from.y};
  const double squared = along.x * along.x + along.y * along.y;
  const double within = to.x * along.x + to.y * along.y;
  return fabs(to.x * along.y - to.y * along.x) < 1e-7 * squared && within > 0 && within < squared;
}

/* Two boundary sides that lie on each other are a slit, which would weaken the ground unseen. */
static talik_status check_slits(arena *scratch, const mesh *grid, talik_error *error) {
  const int count = grid->boundary.count;
  outer_side *sides;
  NEW(scratch, sides, count);
  for (int i = 0; i < count; i++) {
    int nodes[3];
    mesh_side_nodes(grid, grid->boundary.members[i], nodes);
    sides[i] = (outer_side){sorting_key(grid->nodes[nodes[1]]), grid->nodes[nodes[0]],
                            grid->nodes[nodes[1]], grid->nodes[nodes[2]],
                            grid->boundary.members[i] / Q8_SIDES};
  }
  qsort(sides, (size_t)count, sizeof *sides, by_key);
  for (int i = 0; i < count; i++) {
    const outer_side *side = &sides[i];
    const double reach = 2 * hypot(side->to.x - side->from.x, side->to.y - side->from.y);
    for (int step = -1; step <= 1; step += 2)
      for (int j = i + step; j >= 0 && j < count && fabs(sides[j].key - side->key) < reach;
           j += step)
        if (lies_on(sides[j].middle, side))
          return FAIL_INPUT(error,
                            "%s: %s touches %s without sharing its nodes, which leaves a crack. "
                            "Merge duplicate nodes and curves (in Gmsh: Coherence)",
                            grid->source, describe(scratch, grid, side->element),
                            describe(scratch, grid, sides[j].element));
  }
  return TALIK_OK;
}

talik_status mesh_finish(arena *memory, mesh *grid, talik_error *error) {
  grid->lowest = grid->highest = grid->nodes[0];
  for (int n = 1; n < grid->node_count; n++)
    box_extend(&grid->lowest, &grid->highest, grid->nodes[n]);
  arena *scratch;
  NEW_ARENA(memory, scratch);
  TRY(check_shapes(scratch, grid, error));
  TRY(join_sides(memory, scratch, grid, error));
  TRY(check_slits(scratch, grid, error));
  arena_free(scratch);
  return TALIK_OK;
}
