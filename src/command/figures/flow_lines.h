/* What turns contours of the head into a flow net: the flow lines, and the dry ground. */
#pragma once

#include "command/figures/field.h"

#define FLOW_LINE ((stroke){.tint = {0.75, 0.25, 0.05}, .width = 0.6})

enum { FLOW_CHANNELS = 8 };

typedef struct {
  element_values *stream, *pressure_head;
  double step;       /* of the stream function between two lines; 0 if nothing flows */
  value_range heads; /* in the wet ground */
} flow_lines;

talik_status flow_lines_of(arena *memory, const section *ground, const field *head,
                           flow_lines *lines);

/* Covers the dry ground, and draws the lines. */
void draw_flow_lines(canvas *page, const frame *axes, const mesh *grid, const flow_lines *lines);
