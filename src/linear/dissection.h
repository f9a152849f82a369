/* Numbers the unknowns of a mesh for a sparse factor, as two parts of equal work that touch only
 * through an interface: [part 0 | part 1 | interface]. */
#pragma once

#include "base/team.h"

typedef struct {
  int node_count, cell_count, nodes_per_cell;
  const int *cells;    /* [cell_count * nodes_per_cell] */
  const int *unknowns; /* [node_count] how many each node has */
} cell_graph;

typedef struct {
  int start[PARTS + 2]; /* the first unknown of each part, of the interface, and the total */
  int *first_unknown;   /* [node_count] a node's unknowns are consecutive */
  int *part_of_cell;    /* [cell_count] */
  /* The lower triangle's pattern by columns, with sorted rows. */
  int *column_start, *rows;
} dissection;

talik_status dissect(arena *memory, const cell_graph *graph, dissection *result);
