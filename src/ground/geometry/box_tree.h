/* Finds, among many boxes, those that overlap a given one. */
#pragma once

#include "base/arena.h"
#include "ground/geometry/point.h"

typedef struct {
  point low, high;
} bounding_box;

#define EMPTY_BOX                                                                                  \
  ((bounding_box){{__builtin_inf(), __builtin_inf()}, {-__builtin_inf(), -__builtin_inf()}})

typedef struct box_tree box_tree;

talik_status box_tree_create(arena *memory, int count, const bounding_box *boxes,
                             box_tree **created);

/* Calls `visit` with the index of each box that overlaps or touches `within`. */
void box_tree_search(const box_tree *tree, bounding_box within,
                     void (*visit)(void *context, int index), void *context);
