/* Makes lines meet that miss each other by a hair. */
#pragma once

#include "ground/geometry/drawn_lines.h"

typedef struct {
  int count;
  double widest;
  point where; /* of the widest */
} closed_gaps;

/* Lays each line on those before it wherever it comes within `gap` of them, and the outlines on the
 * section's sides. Those are the first line's ends if it is open. A surveyed line is left alone,
 * and so is an outline that is itself no thicker than the gap. */
talik_status lines_weld(arena *memory, drawn_line *const *lines, int count, double gap,
                        closed_gaps *closed);
