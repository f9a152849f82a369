/* The cells to be split form a quadtree over the base mesh, from which the mesh is built anew, one
 * level at a time. The vertices of a level are coloured like a chessboard. A cell that is to split
 * marks its two dark corners, and every side at a marked vertex is halved:
 *
 *   +---+---*      +-------+
 *   |   |   |      |     / |     A cell with both dark corners marked becomes four.
 *   +---+---+      +---+   |     A cell with one becomes three: a regular quarter
 *   |   |   |      |   |   |     and two skew cells.
 *   *---+---+      *---+---+
 *
 * A skew cell is never split. Where one would be, its parent is split in four instead, so no angle
 * is halved more than once. */
#include "mesh/refine.h"

#include "mesh/pair_table.h"

typedef struct {
  int children[Q8_SIDES]; /* 0 until one is needed */
  bool splits;
} tree_cell;

typedef struct {
  int corners[Q8_SIDES];
  double at[Q8_SIDES][2]; /* the corners in the base element's ξ and η */
  int base, level;
  int in_tree; /* of a skew cell: its parent */
  bool is_skew;
} leaf;

typedef struct {
  int base;
  double at[2];
} vertex;

struct refinement {
  arena *memory;
  const mesh *base;
  bool *is_dark; /* [base node] */
  tree_cell *tree;
  int tree_count;
  int *in_tree_of; /* [element of the last mesh] */
  int last_count;
};

/* One attempt at building the mesh. */
typedef struct {
  arena *memory;
  refinement *owner;
  leaf *leaves;
  vertex *vertices; /* the base mesh's nodes come first */
  int leaf_count, vertex_count;
  pair_table middles;
} build;

/* Neighbours get opposite colours. Around a hole with an odd number of sides that cannot be, and
 * the vertex in conflict is made light; only along that seam can a skew cell be split after all. */
static talik_status colour_base(refinement *tree) {
  const mesh *base = tree->base;
  bool *is_seen;
  NEW(tree->memory, is_seen, base->node_count);
  is_seen[base->elements[0][0]] = tree->is_dark[base->elements[0][0]] = true;
  for (int round = 0, changed = 1; changed; round++) {
    changed = 0;
    for (int i = 0; i < Q8_SIDES * base->element_count; i++) {
      const int side = round % 2 ? Q8_SIDES * base->element_count - 1 - i : i;
      int nodes[3];
      mesh_side_nodes(base, side, nodes);
      if (is_seen[nodes[0]] == is_seen[nodes[2]])
        continue;
      const int known = is_seen[nodes[0]] ? nodes[0] : nodes[2],
                fresh = nodes[0] + nodes[2] - known;
      is_seen[fresh] = true;
      changed = 1;
      tree->is_dark[fresh] = !tree->is_dark[known];
    }
  }
  for (int side = 0; side < Q8_SIDES * base->element_count; side++) {
    int nodes[3];
    mesh_side_nodes(base, side, nodes);
    tree->is_dark[nodes[0]] &= !tree->is_dark[nodes[2]];
  }
  return TALIK_OK;
}

talik_status refinement_create(arena *memory, const mesh *base, refinement **created) {
  refinement *tree;
  NEW(memory, tree, 1);
  *tree = (refinement){.memory = memory, .base = base, .last_count = base->element_count};
  NEW(memory, tree->is_dark, base->node_count);
  NEW(memory, tree->in_tree_of, base->element_count);
  for (int e = 0; e < base->element_count; e++) {
    tree->in_tree_of[e] = e;
    APPEND(memory, tree->tree, tree->tree_count, (tree_cell){0});
  }
  *created = tree;
  return colour_base(tree);
}

/* The vertex halfway between two corners of a leaf; opposite ones stand for its centre. */
static talik_status vertex_between(build *mesher, const leaf *cell, int from, int to, int *index) {
  int *known;
  TRY(pair_value(mesher->memory, &mesher->middles, cell->corners[from], cell->corners[to], &known));
  if (*known < 0) {
    *known = mesher->vertex_count;
    APPEND(mesher->memory, mesher->vertices, mesher->vertex_count,
           (vertex){cell->base,
                    {(cell->at[from][0] + cell->at[to][0]) / 2,
                     (cell->at[from][1] + cell->at[to][1]) / 2}});
  }
  *index = *known;
  return TALIK_OK;
}

/* Adds the leaf whose corners are each halfway between a pair of the parent's. */
static talik_status add_child(build *mesher, const leaf *parent, int turn, const int pairs[4][2],
                              leaf child) {
  for (int k = 0; k < Q8_SIDES; k++) {
    const int from = (pairs[k][0] + turn) % Q8_SIDES, to = (pairs[k][1] + turn) % Q8_SIDES;
    const bool is_centre = (from + 2) % Q8_SIDES == to;
    child.corners[k] = parent->corners[from];
    for (int axis = 0; axis < 2; axis++)
      child.at[k][axis] = (parent->at[from][axis] + parent->at[to][axis]) / 2;
    if (from != to)
      TRY(vertex_between(mesher, parent, is_centre ? 0 : from, is_centre ? 2 : to,
                         &child.corners[k]));
  }
  APPEND(mesher->memory, mesher->leaves, mesher->leaf_count, child);
  return TALIK_OK;
}

/* A quarter starts at its parent's corner, so its dark corners are 0 and 2. */
static talik_status add_quarter(build *mesher, const leaf *parent, int corner) {
  static const int quarter[4][2] = {{0, 0}, {0, 1}, {0, 2}, {0, 3}};
  refinement *owner = mesher->owner;
  if (!owner->tree[parent->in_tree].children[corner]) {
    APPEND(owner->memory, owner->tree, owner->tree_count, (tree_cell){0});
    owner->tree[parent->in_tree].children[corner] = owner->tree_count - 1;
  }
  return add_child(mesher, parent, corner, quarter,
                   (leaf){.base = parent->base,
                          .level = parent->level + 1,
                          .in_tree = owner->tree[parent->in_tree].children[corner]});
}

static talik_status split_leaf(build *mesher, const leaf *cell, const bool *is_marked) {
  static const int skew[2][4][2] = {{{0, 1}, {1, 1}, {2, 2}, {0, 2}},
                                    {{0, 2}, {2, 2}, {3, 3}, {0, 3}}};
  int marks = 0, corner = 0;
  for (int k = 0; k < Q8_SIDES; k++)
    if (is_marked[cell->corners[k]]) {
      marks++;
      corner = k;
    }
  if (marks == 0)
    APPEND(mesher->memory, mesher->leaves, mesher->leaf_count, *cell);
  for (int k = 0; k < Q8_SIDES; k++)
    if (marks == 2 || (marks == 1 && k == corner))
      TRY(add_quarter(mesher, cell, k));
  for (int k = 0; marks == 1 && k < 2; k++)
    TRY(add_child(
        mesher, cell, corner, skew[k],
        (leaf){
            .base = cell->base, .level = cell->level, .in_tree = cell->in_tree, .is_skew = true}));
  return TALIK_OK;
}

/* Sets `changed` if the tree had to grow, and `any` if the level split anything. */
static talik_status split_level(build *mesher, int level, bool *changed, bool *any) {
  refinement *owner = mesher->owner;
  const leaf *before = mesher->leaves;
  const int count = mesher->leaf_count;
  bool *is_marked;
  NEW(mesher->memory, is_marked, mesher->vertex_count);
  *any = false;
  for (const leaf *cell = before; cell < before + count; cell++)
    for (int k = 0; k < Q8_SIDES; k++)
      if (cell->level == level && !cell->is_skew && owner->tree[cell->in_tree].splits &&
          (level == 0 ? owner->is_dark[cell->corners[k]] : k % 2 == 0))
        *any = is_marked[cell->corners[k]] = true;
  for (const leaf *cell = before; cell < before + count; cell++)
    for (int k = 0; k < Q8_SIDES; k++)
      if (is_marked[cell->corners[k]] && cell->level < level && !owner->tree[cell->in_tree].splits)
        *changed = owner->tree[cell->in_tree].splits = true;
  mesher->leaves = NULL;
  mesher->leaf_count = 0;
  for (const leaf *cell = before; cell < before + count; cell++)
    TRY(split_leaf(mesher, cell, is_marked));
  return TALIK_OK;
}

static talik_status grow_leaves(build *mesher, bool *changed) {
  const mesh *base = mesher->owner->base;
  for (int n = 0; n < base->node_count; n++)
    APPEND(mesher->memory, mesher->vertices, mesher->vertex_count, (vertex){.base = -1});
  for (int e = 0; e < base->element_count; e++) {
    leaf cell = {.base = e, .in_tree = e};
    COPY(cell.corners, base->elements[e], Q8_SIDES);
    COPY(cell.at, q8_node_position, Q8_SIDES);
    APPEND(mesher->memory, mesher->leaves, mesher->leaf_count, cell);
    for (int k = 0; k < Q8_SIDES; k++) {
      int *middle;
      TRY(pair_value(mesher->memory, &mesher->middles, cell.corners[k],
                     cell.corners[(k + 1) % Q8_SIDES], &middle));
      *middle = base->elements[e][Q8_SIDES + k];
    }
  }
  bool any = true;
  for (int level = 0; any && !*changed; level++)
    TRY(split_level(mesher, level, changed, &any));
  return TALIK_OK;
}

static talik_status place_nodes(arena *memory, const build *mesher, mesh *grid) {
  const mesh *base = mesher->owner->base;
  grid->node_count = mesher->vertex_count;
  grid->field_count = base->field_count;
  NEW(memory, grid->nodes, grid->node_count);
  NEW(memory, grid->fields, grid->field_count);
  COPY(grid->nodes, base->nodes, base->node_count);
  for (int f = 0; f < grid->field_count; f++) {
    grid->fields[f].name = base->fields[f].name;
    NEW(memory, grid->fields[f].values, grid->node_count);
    COPY(grid->fields[f].values, base->fields[f].values, base->node_count);
  }
  for (int n = base->node_count; mesher->vertices && n < grid->node_count; n++) {
    const vertex *added = &mesher->vertices[n];
    const q8_shape shape = q8_shape_at(added->at[0], added->at[1]);
    grid->nodes[n] = mesh_position(base, added->base, &shape);
    for (int f = 0; f < grid->field_count; f++)
      grid->fields[f].values[n] =
          mesh_interpolate(base, added->base, &shape, base->fields[f].values);
  }
  return TALIK_OK;
}

/* The side of the base element that a leaf's side lies on, or -1. */
static int base_side_of(const leaf *cell, int side) {
  const double *a = cell->at[side], *b = cell->at[(side + 1) % Q8_SIDES];
  for (int s = 0; s < Q8_SIDES; s++) {
    const int axis = 1 - s % 2;
    const double on = q8_node_position[Q8_SIDES + s][axis];
    if (a[axis] == on && b[axis] == on)
      return Q8_SIDES * cell->base + s;
  }
  return -1;
}

static talik_status carry_groups(arena *memory, const build *mesher, const mesh_group *groups,
                                 int count, int per_element, mesh_group **carried) {
  NEW(memory, *carried, count);
  for (int g = 0; g < count; g++) {
    mesh_group *group = &(*carried)[g];
    bool *is_member;
    NEW(mesher->memory, is_member, per_element * mesher->owner->base->element_count);
    group->name = groups[g].name;
    for (int i = 0; i < groups[g].count; i++)
      is_member[groups[g].members[i]] = true;
    for (int i = 0; i < per_element * mesher->leaf_count; i++) {
      const leaf *cell = &mesher->leaves[i / per_element];
      const int origin = per_element == 1 ? cell->base : base_side_of(cell, i % per_element);
      if (origin >= 0 && is_member[origin])
        APPEND(memory, group->members, group->count, i);
    }
  }
  return TALIK_OK;
}

static talik_status make_mesh(arena *memory, build *mesher, mesh *grid, talik_error *error) {
  refinement *owner = mesher->owner;
  const mesh *base = owner->base;
  *grid = (mesh){.source = base->source,
                 .element_count = mesher->leaf_count,
                 .surface_count = base->surface_count,
                 .curve_count = base->curve_count};
  NEW(memory, grid->elements, grid->element_count);
  NEW(owner->memory, owner->in_tree_of, grid->element_count);
  owner->last_count = grid->element_count;
  for (int e = 0; e < grid->element_count; e++) {
    const leaf *cell = &mesher->leaves[e];
    owner->in_tree_of[e] = cell->in_tree;
    for (int k = 0; k < Q8_SIDES; k++) {
      grid->elements[e][k] = cell->corners[k];
      TRY(vertex_between(mesher, cell, k, (k + 1) % Q8_SIDES, &grid->elements[e][Q8_SIDES + k]));
    }
  }
  TRY(place_nodes(memory, mesher, grid));
  TRY(carry_groups(memory, mesher, base->surfaces, base->surface_count, 1, &grid->surfaces));
  TRY(carry_groups(memory, mesher, base->curves, base->curve_count, Q8_SIDES, &grid->curves));
  return mesh_finish(memory, grid, error);
}

talik_status refinement_split(refinement *tree, arena *memory, const bool *marked, mesh **refined,
                              talik_error *error) {
  for (int e = 0; e < tree->last_count; e++)
    tree->tree[tree->in_tree_of[e]].splits |= marked[e];
  NEW(memory, *refined, 1);
  for (bool changed = true; changed;) {
    build mesher = {.owner = tree};
    changed = false;
    NEW_ARENA(memory, mesher.memory);
    TRY(grow_leaves(&mesher, &changed));
    if (!changed)
      TRY(make_mesh(memory, &mesher, *refined, error));
    arena_free(mesher.memory);
  }
  return TALIK_OK;
}
