/* An operator that is a sum of small dense matrices, one for each cell. A cell has its own blocks,
 * and shares rows with other cells through nodes. */
#pragma once

#include "numerics/cone/program.h"

enum { MOST_CELL_ROWS = 36 };

typedef struct {
  int count;     /* of its rows */
  unsigned held; /* a bit for each */
} row_node;

/* A cell's rows are those of its nodes in turn. */
typedef double cell_matrix[MOST_CELL_ROWS][MOST_GROUP_SIZE][4];

typedef struct {
  int node_count, cell_count;
  int nodes_per_cell, rows_per_cell, blocks_per_cell; /* at most */
  int width;             /* a block's unknowns after so many are in no row */
  const row_node *nodes; /* [node_count] */
  const int *cells;      /* [cell_count * nodes_per_cell] distinct nodes, filled up with -1 */
  /* [cell] Cells of one kind, counted from 0, share batches, so that none pays for the cones of
   * another kind. May be NULL. */
  const int *kinds;
  /* Adds to a matrix that starts as zero. It is called from several threads. */
  void (*fill)(const void *context, int cell, cell_matrix matrix);
  const void *context;
} cell_system;

typedef struct {
  cone_operator A;
  int *first_row; /* [node] an index into `row_at` */
  int *row_at;    /* the place of each node's rows in a vector */
  /* [cell] LANES times the batch of its first block, plus its lane. Its other blocks are in the
   * next batches. Blocks of no cell have no part in any row. */
  int *place_of;
} cell_operator;

talik_status cell_operator_create(arena *memory, const cell_system *system, team *workers,
                                  linear_counters *counters, cell_operator *created);

static inline int cell_operator_row(const cell_operator *cells, int node, int row) {
  return cells->row_at[cells->first_row[node] + row];
}
