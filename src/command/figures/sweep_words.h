/* A sweep's results in words. */
#pragma once

#include "command/figures/sweep_table.h"

/* The range of the main output, and the count of each outcome. */
const char *sweep_answer(arena *memory, const sweep_table *table, const sweep_facts *facts);
const char *sweep_outcomes(arena *memory, const sweep_table *table);
/* Whether some point has an outcome that a figure must name. */
bool sweep_needs_saying(const sweep_table *table);
/* How many points have warnings, and the first of them; or NULL. */
const char *sweep_warnings(arena *memory, const sweep_table *table);

/* A point's main output, or its outcome and the bracket that it has. */
const char *sweep_point_answer(arena *memory, const sweep_table *table, int row, int main_column);
/* Such as "3.930 to 6.880", for an undecided point that has a bracket; else NULL. */
const char *sweep_point_bracket(arena *memory, const sweep_table *table, int row);

/* Whether a point keeps its required factor over time, in words; NULL if it has no such factor. */
const char *sweep_point_requirement(arena *memory, const sweep_table *table, int row);
/* Which points keep it and which do not, in sentences; likewise. */
const char *sweep_requirement(arena *memory, const sweep_table *table);
/* The required factor, if it is the same at all points that have one; else NaN. */
double sweep_required_factor(const sweep_table *table);

/* Whether some point's bounds are those of a soil that dilates less than its friction. */
bool sweep_has_davis_bounds(const sweep_table *table);
#define SWEEP_DAVIS_WORDS                                                                          \
  "Where dilation is below friction, the bounds are those of Davis's weaker soil."
