/* Numbers the unknowns of a mesh for a sparse factor, as two parts of equal work that touch only
 * through an interface: [part 0 | part 1 | interface]. */
#pragma once

#include "numerics/linear/fronts.h"

typedef struct {
  int start[PARTS + 2]; /* the first unknown of each part, of the interface, and the total */
  int *first_unknown;   /* [node_count] a node's unknowns are consecutive */
  int *part_of_cell;    /* [cell_count] */
  /* The lower triangle's pattern by columns, with sorted rows. */
  int *column_start, *rows;
  const front *fronts; /* of each part in turn, and then the interface's */
  int first_front[PARTS + 1];
} dissection;

talik_status dissect(arena *memory, const cell_graph *graph, dissection *result);

/* A vector of `rows` entries holds the unknowns and then the rows that are held. Spare places
 * follow, in which the second part adds up its share of the rows that both parts may touch. */
int dissection_length(const dissection *layout, int rows);

/* The place at which a part adds to a row. */
int dissection_place(const dissection *layout, int rows, int part, int row);

/* Sets to zero the places that the part adds to. */
void dissection_clear(const dissection *layout, int rows, int part, double *vector);

/* Completes a vector, once both parts have added to it. */
void dissection_merge(const dissection *layout, int rows, double *vector);
