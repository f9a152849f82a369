#include "numerics/linear/fronts.h"

/* In multiplications of the dense kernel: a front's fixed cost, that of an entry of its update,
 * which is added to the parent's, and that of an entry of the factor, which each solve reads. */
static const double cost_of_front = 4000, cost_of_update = 20, cost_of_entry = 60;

static double cost_of(double width, double below) {
  const double update = below * below / 2, entries = width * (below + width / 2);
  const double products = width * (update + width * (below / 2 + width / 6));
  return cost_of_front + cost_of_update * update + cost_of_entry * entries + products;
}

/* Joins a child's columns to its parent's wherever the zeros that this stores cost less than a
 * front of its own. `top` is then the last node of each node's front. */
static talik_status amalgamate(arena *scratch, const elimination *tree, const int *part_at,
                               int *top) {
  int *width, *child, *sibling; /* counted from 1, the latest first */
  NEW(scratch, width, tree->count);
  NEW(scratch, child, tree->count);
  NEW(scratch, sibling, tree->count);
  for (int j = 0; j < tree->count; j++) {
    width[j] = tree->width[j];
    top[j] = j;
    for (int c = child[j] - 1; c >= 0; c = sibling[c] - 1)
      if (cost_of(width[j] + width[c], tree->below[j]) <
          cost_of(width[j], tree->below[j]) + cost_of(width[c], tree->below[c])) {
        width[j] += width[c];
        top[c] = j;
      }
    const int parent = tree->parent[j];
    if (parent >= 0 && part_at[parent] < PARTS) {
      sibling[j] = child[parent];
      child[parent] = j + 1;
    }
  }
  for (int j = tree->count - 1; j >= 0; j--)
    top[j] = top[top[j]];
  return TALIK_OK;
}

/* Nodes without unknowns go with the interface, where they take no place. */
static talik_status make_fronts(arena *memory, const elimination *tree, const int *part_at,
                                const int *top, int *front_at, front_plan *plan) {
  int count = 0;
  for (int part = 0; part < PARTS; part++) {
    for (int j = 0; j < tree->count; j++)
      if (part_at[j] == part && top[j] == j && tree->width[j] > 0)
        front_at[j] = count++;
    plan->first_front[part + 1] = count;
  }
  NEW(memory, plan->fronts, count + 1);
  plan->fronts[count].parent = -1;
  for (int j = tree->count - 1; j >= 0; j--) {
    front_at[j] = part_at[j] == PARTS || tree->width[j] == 0 ? count : front_at[top[j]];
    front *own = &plan->fronts[front_at[j]];
    own->width += tree->width[j];
    if (front_at[j] < count && top[j] == j) {
      own->below = tree->below[j];
      own->parent = tree->parent[j] < 0 ? -1 : front_at[tree->parent[j]];
    }
  }
  return TALIK_OK;
}

static talik_status number_unknowns(arena *scratch, const elimination *tree, const int *front_at,
                                    front_plan *plan) {
  const int last = plan->first_front[PARTS];
  int *next;
  NEW(scratch, next, last + 2);
  for (int j = 0; j < tree->count; j++)
    next[front_at[j] + 1]++;
  for (int f = 1; f <= last; f++) {
    next[f] += next[f - 1];
    plan->fronts[f].first = plan->fronts[f - 1].first + plan->fronts[f - 1].width;
  }
  for (int j = 0; j < tree->count; j++)
    plan->ordered[next[front_at[j]]++] = j;
  for (int k = 0, unknown = 0; k < tree->count; k++) {
    plan->first_unknown[plan->ordered[k]] = unknown;
    unknown += tree->width[plan->ordered[k]];
  }
  return TALIK_OK;
}

/* A node is a row of the fronts on the paths from its earlier neighbours' up to its own. */
static talik_status list_rows(arena *memory, arena *scratch, const elimination *tree,
                              const int *front_at, const front_plan *plan) {
  const int count = plan->first_front[PARTS];
  int *rows, *filled, *reached_by;
  size_t total = 0;
  for (int f = 0; f < count; f++)
    total += (size_t)plan->fronts[f].below;
  NEW(memory, rows, total);
  NEW(scratch, filled, count);
  NEW(scratch, reached_by, count);
  for (int f = 0; f < count; rows += plan->fronts[f++].below)
    plan->fronts[f].rows = rows;
  for (int k = 0; k < tree->count; k++) {
    const int i = plan->ordered[k];
    for (int n = tree->start[i]; n < tree->start[i + 1]; n++)
      for (int f = front_at[tree->neighbours[n]]; f < front_at[i] && reached_by[f] != i + 1;
           f = plan->fronts[f].parent) {
        reached_by[f] = i + 1;
        for (int r = 0; r < tree->width[i]; r++)
          plan->fronts[f].rows[filled[f]++] = plan->first_unknown[i] + r;
      }
  }
  return TALIK_OK;
}

talik_status fronts_plan(arena *memory, arena *scratch, const elimination *tree, const int *part_at,
                         front_plan *plan) {
  int *top, *front_at;
  *plan = (front_plan){0};
  NEW(scratch, top, tree->count);
  NEW(scratch, front_at, tree->count);
  NEW(scratch, plan->ordered, tree->count);
  NEW(scratch, plan->first_unknown, tree->count);
  TRY(amalgamate(scratch, tree, part_at, top));
  TRY(make_fronts(memory, tree, part_at, top, front_at, plan));
  TRY(number_unknowns(scratch, tree, front_at, plan));
  return list_rows(memory, scratch, tree, front_at, plan);
}
