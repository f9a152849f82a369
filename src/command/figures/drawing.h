/* The section that a design check stores as areas, lines and arrows. */
#pragma once

#include "command/figures/section.h"

typedef struct {
  polyline line;
  legend_entry style;
} drawn_shape;

typedef struct {
  int count;
  drawn_shape *shapes;
  extent window;
} drawing;

talik_status drawing_of(arena *memory, const talik_result *result, drawing *sheet);
talik_status drawing_paint(canvas *page, const void *subject, box *area);
