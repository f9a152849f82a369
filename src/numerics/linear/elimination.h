/* The order in which a mesh's nodes are eliminated, and the tree that it gives. Nodes rather than
 * unknowns are ordered, since their graph has a quarter of the edges. */
#pragma once

#include "base/arena.h"

typedef struct {
  int node_count, cell_count, nodes_per_cell;
  const int *cells;    /* [cell_count * nodes_per_cell] */
  const int *unknowns; /* [node_count] how many each node has */
} cell_graph;

/* All by position in the order. Each subtree fills a range that ends in its root. */
typedef struct {
  int count;
  int *node;
  int *width;              /* the node's unknowns */
  int *below;              /* the later unknowns that its columns of the factor reach */
  int *parent;             /* -1 at a root */
  int *start, *neighbours; /* its neighbours, itself included; none for a node without unknowns */
} elimination;

talik_status elimination_of(arena *memory, const cell_graph *graph, elimination *tree);
