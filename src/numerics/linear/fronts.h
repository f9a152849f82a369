/* Nodes that are eliminated together, as the columns of one dense matrix (Duff and Reid 1983). */
#pragma once

#include "base/team.h"
#include "numerics/linear/elimination.h"

typedef struct {
  int first, width; /* its own unknowns */
  int below;        /* the later unknowns that they reach */
  int *rows;        /* [below] rising */
  int parent;       /* the front that takes its update, or -1 */
} front;

typedef struct {
  /* Part 0's fronts, then part 1's, and one for the interface. Children come before their parent.
   */
  front *fronts;
  int first_front[PARTS + 1];
  int *ordered;       /* positions in the tree, in the order of their unknowns */
  int *first_unknown; /* [position] */
} front_plan;

/* `part_at` has PARTS for the interface. The fronts go in `memory`, and the rest in `scratch`. */
talik_status fronts_plan(arena *memory, arena *scratch, const elimination *tree, const int *part_at,
                         front_plan *plan);
