#include "numerics/linear/dissection.h"

#include "numerics/linear/vector.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
  double work;
  int root, part;
} subtree;

static int by_falling_work(const void *a, const void *b) {
  const subtree *left = a, *right = b;
  if (left->work != right->work)
    return left->work < right->work ? 1 : -1;
  return left->root - right->root;
}

/* Gives each subtree, largest first, to the part with less. Returns the larger share. */
static double share_out(subtree *forest, int count) {
  double share[PARTS] = {0};
  qsort(forest, (size_t)count, sizeof *forest, by_falling_work);
  for (int i = 0; i < count; i++) {
    forest[i].part = share[1] < share[0];
    share[forest[i].part] += forest[i].work;
  }
  return fmax(share[0], share[1]);
}

/* Subtrees are independent. Moves the heaviest one's root into the interface, over and over, and
 * keeps the state in which the slower part and the dense interface together take least. */
static talik_status split_tree(arena *memory, const elimination *tree, int *part_at) {
  const double overhead_per_entry = 250; /* assembly and solves, against the flops of a column */
  double *work;
  int *child, *sibling, count = 0, best_count = 0;
  subtree *forest, *best;
  NEW(memory, work, tree->count);
  NEW(memory, child, tree->count);
  NEW(memory, sibling, tree->count);
  NEW(memory, forest, tree->count);
  NEW(memory, best, tree->count);
  for (int j = 0; j < tree->count; j++) {
    const int parent = tree->parent[j];
    const double length = tree->below[j] + tree->width[j];
    work[j] += tree->width[j] * length * (length + overhead_per_entry);
    part_at[j] = PARTS;
    if (parent < 0 && tree->width[j] > 0)
      forest[count++] = (subtree){work[j], j, 0};
    if (parent < 0)
      continue;
    work[parent] += work[j];
    sibling[j] = child[parent];
    child[parent] = j + 1;
  }
  double least = INFINITY;
  for (double moved = 0, dense = 0; count > 0 && dense < least;) {
    const double time = share_out(forest, count) + dense;
    if (time < least) {
      least = time;
      best_count = count;
      COPY(best, forest, count);
    }
    const int root = forest[0].root;
    moved += tree->width[root];
    dense = moved * moved * (moved / 3 + overhead_per_entry / 2);
    forest[0] = forest[--count];
    for (int j = child[root]; j > 0; j = sibling[j - 1])
      forest[count++] = (subtree){work[j - 1], j - 1, 0};
  }
  for (int i = 0; i < best_count; i++)
    part_at[best[i].root] = best[i].part;
  for (int j = tree->count - 1; j >= 0; j--)
    if (part_at[j] == PARTS && tree->parent[j] >= 0)
      part_at[j] = part_at[tree->parent[j]];
  return TALIK_OK;
}

/* A node's columns hold its own unknowns and those of its later neighbours. Rows are visited in
 * rising order, so each column comes out sorted. */
static talik_status build_pattern(arena *memory, arena *scratch, const elimination *tree,
                                  const front_plan *plan, dissection *result) {
  const int total = result->start[PARTS + 1], *first = plan->first_unknown;
  int *next;
  NEW(scratch, next, total);
  NEW(memory, result->column_start, total + 1);
  for (int k = 0; k < tree->count; k++) {
    const int j = plan->ordered[k];
    int length = 0;
    for (int n = tree->start[j]; n < tree->start[j + 1]; n++)
      length += first[tree->neighbours[n]] >= first[j] ? tree->width[tree->neighbours[n]] : 0;
    length = length > 0 ? length : tree->width[j];
    for (int column = first[j]; column < first[j] + tree->width[j]; column++) {
      next[column] = result->column_start[column];
      result->column_start[column + 1] = next[column] + length--;
    }
  }
  NEW(memory, result->rows, result->column_start[total]);
  for (int k = 0; k < tree->count; k++) {
    const int i = plan->ordered[k], end = first[i] + tree->width[i];
    for (int column = first[i]; column < end; column++)
      for (int row = column; row < end; row++)
        result->rows[next[column]++] = row;
    for (int n = tree->start[i]; n < tree->start[i + 1]; n++) {
      const int j = tree->neighbours[n];
      for (int c = first[j] < first[i] ? tree->width[j] : 0; c-- > 0;)
        for (int row = first[i]; row < end; row++)
          result->rows[next[first[j] + c]++] = row;
    }
  }
  return TALIK_OK;
}

talik_status dissect(arena *memory, const cell_graph *graph, dissection *result) {
  arena *scratch;
  elimination tree;
  front_plan plan;
  int *part_at;
  NEW_ARENA(memory, scratch);
  NEW(scratch, part_at, graph->node_count);
  NEW(memory, result->first_unknown, graph->node_count);
  NEW(memory, result->part_of_cell, graph->cell_count);
  TRY(elimination_of(scratch, graph, &tree));
  TRY(split_tree(scratch, &tree, part_at));
  TRY(fronts_plan(memory, scratch, &tree, part_at, &plan));
  result->fronts = plan.fronts;
  for (int part = 0; part <= PARTS; part++) {
    result->first_front[part] = plan.first_front[part];
    result->start[part] = plan.fronts[plan.first_front[part]].first;
  }
  result->start[PARTS + 1] = result->start[PARTS] + plan.fronts[plan.first_front[PARTS]].width;
  for (int j = 0; j < tree.count; j++)
    result->first_unknown[tree.node[j]] = plan.first_unknown[j];
  for (int k = 0; k < graph->cell_count * graph->nodes_per_cell; k++) {
    const int node = graph->cells[k], first = result->first_unknown[node];
    if (graph->unknowns[node] && first >= result->start[1] && first < result->start[PARTS])
      result->part_of_cell[k / graph->nodes_per_cell] = 1;
  }
  TRY(build_pattern(memory, scratch, &tree, &plan, result));
  arena_free(scratch);
  return TALIK_OK;
}

int dissection_length(const dissection *layout, int rows) {
  return 2 * rows - layout->start[PARTS];
}

int dissection_place(const dissection *layout, int rows, int part, int row) {
  return row < layout->start[PARTS] ? row : row + part * (rows - layout->start[PARTS]);
}

void dissection_clear(const dissection *layout, int rows, int part, double *vector) {
  const int *start = layout->start, shared = rows - start[PARTS];
  CLEAR(vector + start[part], start[part + 1] - start[part]);
  CLEAR(vector + start[PARTS] + part * shared, shared);
}

void dissection_merge(const dissection *layout, int rows, double *vector) {
  double *shared = vector + layout->start[PARTS];
  vector_add(rows - layout->start[PARTS], shared, 1, vector + rows, shared);
}
