/* A binary tree over the boxes, halved along the longer side of their centres' spread. The node for
 * the items from `first` up to `last` is stored at the place of the item that starts its second
 * half. */
#include "ground/geometry/box_tree.h"

#include <stdlib.h>

enum { LEAF_SIZE = 4 };

typedef struct {
  bounding_box extent;
  double key;
  int index;
} item;

struct box_tree {
  int count;
  item *items;
  bounding_box *nodes;
};

static int by_key(const void *a, const void *b) {
  const item *left = a, *right = b;
  return left->key != right->key ? (left->key > right->key ? 1 : -1) : left->index - right->index;
}

/* Hoare's selection: the items before `middle` end up no later in the order than those from it on.
 */
static void split_at(item *items, int first, int last, int middle) {
  while (last - first > 1) {
    const item pivot = items[middle];
    int low = first, high = last - 1;
    while (low <= high) {
      while (by_key(&items[low], &pivot) < 0)
        low++;
      while (by_key(&pivot, &items[high]) < 0)
        high--;
      if (low <= high) {
        const item moved = items[low];
        items[low++] = items[high];
        items[high--] = moved;
      }
    }
    first = middle >= low ? low : first;
    last = middle <= high ? high + 1 : last;
    if (middle > high && middle < low)
      return;
  }
}

static void build(box_tree *tree, int first, int last) {
  if (last - first <= LEAF_SIZE)
    return;
  const int middle = (first + last) / 2;
  bounding_box whole = EMPTY_BOX, centres = EMPTY_BOX;
  for (const item *at = tree->items + first; at < tree->items + last; at++) {
    const point low = at->extent.low, high = at->extent.high;
    box_extend(&whole.low, &whole.high, low);
    box_extend(&whole.low, &whole.high, high);
    box_extend(&centres.low, &centres.high, (point){low.x + high.x, low.y + high.y});
  }
  const bool is_wide = centres.high.x - centres.low.x > centres.high.y - centres.low.y;
  for (item *at = tree->items + first; at < tree->items + last; at++)
    at->key = is_wide ? at->extent.low.x + at->extent.high.x : at->extent.low.y + at->extent.high.y;
  if (middle - first > LEAF_SIZE)
    split_at(tree->items, first, last, middle);
  else
    qsort(tree->items + first, (size_t)(last - first), sizeof(item), by_key);
  tree->nodes[middle] = whole;
  build(tree, first, middle);
  build(tree, middle, last);
}

talik_status box_tree_create(arena *memory, int count, const bounding_box *boxes,
                             box_tree **created) {
  box_tree *tree;
  NEW(memory, tree, 1);
  NEW(memory, tree->items, count);
  NEW(memory, tree->nodes, count);
  tree->count = count;
  for (int i = 0; i < count; i++)
    tree->items[i] = (item){.extent = boxes[i], .index = i};
  build(tree, 0, count);
  *created = tree;
  return TALIK_OK;
}

static bool overlap(bounding_box a, bounding_box b) {
  return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

static void search(const box_tree *tree, int first, int last, bounding_box within,
                   void (*visit)(void *context, int index), void *context) {
  const int middle = (first + last) / 2;
  if (last - first <= LEAF_SIZE) {
    for (int i = first; i < last; i++)
      if (overlap(tree->items[i].extent, within))
        visit(context, tree->items[i].index);
  } else if (overlap(tree->nodes[middle], within)) {
    search(tree, first, middle, within, visit, context);
    search(tree, middle, last, within, visit, context);
  }
}

void box_tree_search(const box_tree *tree, bounding_box within,
                     void (*visit)(void *context, int index), void *context) {
  search(tree, 0, tree->count, within, visit, context);
}
