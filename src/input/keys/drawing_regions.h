/* The regions that a drawing's closed outlines and filled shapes make. */
#pragma once

#include "input/keys/drawing.h"

/* Leaves in `set` one copy of each outline, and moves the open lines that lie on none to `open`. */
talik_status choose_outlines(const drawing *from, int layer, double gap, drawn_lines *set,
                             drawn_lines *open, talik_error *error);

typedef struct {
  drawn_line *outline;
  int layer;
  const char *name; /* of the material */
  bool is_island;   /* a hole in an outline of its own layer, which other regions fill */
  bool is_lens;     /* within another region */
} drawn_region;

/* Finds the islands and the lenses. `surface` may be NULL. */
talik_status nest_regions(const drawing *from, drawn_region *regions, int count,
                          const polyline *surface, double gap, talik_error *error);

/* The top of an outline that has upright sides and a level underside, from left to right. It has no
 * points if the outline has another shape. */
talik_status outline_top(arena *memory, const polyline *outline, double gap, polyline *top);
