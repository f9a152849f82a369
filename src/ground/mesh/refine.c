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
#include "ground/mesh/refine.h"

#include "ground/mesh/pieces.h"

typedef struct {
  int children[Q8_SIDES]; /* 0 until one is needed */
  bool splits;
} tree_cell;

typedef struct {
  piece shape;
  int level;
  int in_tree; /* of a skew cell: its parent */
  bool is_skew;
} leaf;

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
  int leaf_count;
  cutting job;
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

talik_status refinement_copy(arena *memory, const refinement *tree, refinement **copy) {
  refinement *own;
  NEW(memory, own, 1);
  *own = *tree;
  own->memory = memory;
  own->tree = NULL;
  for (own->tree_count = 0; own->tree_count < tree->tree_count;) {
    const tree_cell cell = tree->tree[own->tree_count];
    APPEND(memory, own->tree, own->tree_count, cell);
  }
  *copy = own;
  return TALIK_OK;
}

/* Adds the leaf whose corners are each halfway between a pair of the parent's. */
static talik_status add_child(build *mesher, const leaf *parent, int turn, const int pairs[4][2],
                              leaf child) {
  for (int k = 0; k < Q8_SIDES; k++) {
    const int from = (pairs[k][0] + turn) % Q8_SIDES, to = (pairs[k][1] + turn) % Q8_SIDES;
    const bool is_centre = (from + 2) % Q8_SIDES == to;
    child.shape.corners[k] = parent->shape.corners[from];
    for (int axis = 0; axis < 2; axis++)
      child.shape.at[k][axis] = (parent->shape.at[from][axis] + parent->shape.at[to][axis]) / 2;
    if (from != to)
      TRY(cutting_middle(&mesher->job, &parent->shape, is_centre ? 0 : from, is_centre ? 2 : to,
                         &child.shape.corners[k]));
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
                   (leaf){.shape.base = parent->shape.base,
                          .level = parent->level + 1,
                          .in_tree = owner->tree[parent->in_tree].children[corner]});
}

static talik_status split_leaf(build *mesher, const leaf *cell, const bool *is_marked) {
  static const int skew[2][4][2] = {{{0, 1}, {1, 1}, {2, 2}, {0, 2}},
                                    {{0, 2}, {2, 2}, {3, 3}, {0, 3}}};
  int marks = 0, corner = 0;
  for (int k = 0; k < Q8_SIDES; k++)
    if (is_marked[cell->shape.corners[k]]) {
      marks++;
      corner = k;
    }
  if (marks == 0)
    APPEND(mesher->memory, mesher->leaves, mesher->leaf_count, *cell);
  for (int k = 0; k < Q8_SIDES; k++)
    if (marks == 2 || (marks == 1 && k == corner))
      TRY(add_quarter(mesher, cell, k));
  for (int k = 0; marks == 1 && k < 2; k++)
    TRY(add_child(mesher, cell, corner, skew[k],
                  (leaf){.shape.base = cell->shape.base,
                         .level = cell->level,
                         .in_tree = cell->in_tree,
                         .is_skew = true}));
  return TALIK_OK;
}

/* Sets `changed` if the tree had to grow, and `any` if the level split anything. */
static talik_status split_level(build *mesher, int level, bool *changed, bool *any) {
  refinement *owner = mesher->owner;
  const leaf *before = mesher->leaves;
  const int count = mesher->leaf_count;
  bool *is_marked;
  NEW(mesher->memory, is_marked, mesher->job.vertex_count);
  *any = false;
  for (const leaf *cell = before; cell < before + count; cell++)
    for (int k = 0; k < Q8_SIDES; k++)
      if (cell->level == level && !cell->is_skew && owner->tree[cell->in_tree].splits &&
          (level == 0 ? owner->is_dark[cell->shape.corners[k]] : k % 2 == 0))
        *any = is_marked[cell->shape.corners[k]] = true;
  for (const leaf *cell = before; cell < before + count; cell++)
    for (int k = 0; k < Q8_SIDES; k++)
      if (is_marked[cell->shape.corners[k]] && cell->level < level &&
          !owner->tree[cell->in_tree].splits)
        *changed = owner->tree[cell->in_tree].splits = true;
  mesher->leaves = NULL;
  mesher->leaf_count = 0;
  for (const leaf *cell = before; cell < before + count; cell++)
    TRY(split_leaf(mesher, cell, is_marked));
  return TALIK_OK;
}

static talik_status grow_leaves(build *mesher, bool *changed) {
  const mesh *base = mesher->owner->base;
  TRY(cutting_begin(mesher->memory, base, &mesher->job));
  for (int e = 0; e < base->element_count; e++)
    APPEND(mesher->memory, mesher->leaves, mesher->leaf_count,
           (leaf){.shape = piece_of_element(base, e), .in_tree = e});
  bool any = true;
  for (int level = 0; any && !*changed; level++)
    TRY(split_level(mesher, level, changed, &any));
  return TALIK_OK;
}

static talik_status make_mesh(arena *memory, build *mesher, mesh *grid, talik_error *error) {
  refinement *owner = mesher->owner;
  piece *pieces;
  owner->last_count = mesher->leaf_count;
  NEW(mesher->memory, pieces, owner->last_count);
  NEW(owner->memory, owner->in_tree_of, owner->last_count);
  for (int e = 0; e < mesher->leaf_count; e++) {
    pieces[e] = mesher->leaves[e].shape;
    owner->in_tree_of[e] = mesher->leaves[e].in_tree;
  }
  return cutting_finish(&mesher->job, memory, pieces, owner->last_count, grid, error);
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
