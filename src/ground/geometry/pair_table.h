/* A number for each unordered pair of nodes, such as the node between them. */
#pragma once

#include "base/arena.h"

typedef struct {
  int other, value, older;
} pair_entry;

typedef struct {
  int node_count, entry_count;
  int *newest;         /* [node_count] by the larger node: an entry, plus one */
  pair_entry *entries; /* [entry_count] */
} pair_table;

/* The pair's number, which is -1 until it is set. The pointer holds until the next call. */
talik_status pair_value(arena *memory, pair_table *pairs, int a, int b, int **value);
