/* Finds the side of an element from the two corners that it runs between. */
#pragma once

#include "ground/mesh/mesh.h"

typedef struct {
  const mesh *grid;
  int *first; /* [node] the newest side that starts there, plus one */
  int *next;  /* [side] the side added before it at the same node, plus one */
} side_table;

talik_status side_table_create(arena *memory, const mesh *grid, int most_elements,
                               side_table *table);
void side_table_add_element(side_table *table, int element);

/* The side from one corner to the other, or -1. A neighbour holds the reverse side. */
int side_table_find(const side_table *table, int from, int to);
