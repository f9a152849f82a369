/* A plotting area with its axes, and the keys that go below it. */
#pragma once

#include "command/draw/canvas.h"
#include "command/draw/ruler.h"

typedef struct {
  point lowest, highest;
} extent;

#define NO_EXTENT ((extent){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

/* Ignores a point that is not finite. */
void extent_include(extent *bounds, point at);
double extent_size(extent bounds);
/* With a margin all round, given as a share of its longer side. */
extent extent_padded(extent bounds, double share);

typedef struct {
  box inside;
  ruler x, y;
} frame;

/* Both place a frame in `area`, leaving room for the labels, and set the area's height. */
frame frame_for_chart(canvas *page, ruler x, ruler y, double height, box *area);
frame frame_to_scale(canvas *page, extent view, box *area); /* in metres, the same both ways */
/* The same with the vertical stretched, which a label then says. */
frame frame_exaggerated(canvas *page, extent view, double times, box *area);

point frame_place(const frame *axes, point at);
/* Adds a line through the points to the path, with gaps where they are not finite. */
void frame_trace(canvas *page, const frame *axes, const point *points, int count);
/* Confines drawing to the frame, until cairo_restore. */
void frame_clip(canvas *page, const frame *axes);
void frame_draw_grid(canvas *page, const frame *axes);
void frame_draw_axes(canvas *page, const frame *axes);

/* The ticks of a level ruler, as many as have room, and its label, below `along`. */
void draw_level_ruler(canvas *page, const ruler *scale, box along, box room);
enum { LEVEL_RULER_HEIGHT = 27 };

typedef struct {
  const char *label;
  stroke line; /* its tint is also that of the mark or the area */
  mark shape;
  bool is_area, is_arrow, is_bar;
} legend_entry;

typedef struct {
  int count;
  legend_entry *entries;
} legend;

/* Leaves out an entry without a label, or with one that is there already. */
talik_status legend_add(arena *memory, legend *key, legend_entry entry);
/* Centred rows. Returns their height. */
double legend_draw(canvas *page, const legend *key, box area);
