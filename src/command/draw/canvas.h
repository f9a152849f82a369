/* Renders a page, and draws the marks that go on it. */
#pragma once

#include "command/draw/lettering.h"

typedef enum { FORMAT_PNG, FORMAT_SVG, FORMAT_PDF } image_format;

/* Draws from the top of `area` across its width, and sets the height that it took. */
typedef talik_status (*painter)(canvas *page, const void *subject, box *area);

typedef struct {
  image_format format;
  int pixels;        /* across the page; in SVG and PDF only the shaded fields have any */
  const char *title; /* for the file's metadata */
} image_settings;

/* Paints twice: to find the page's height, then in earnest. */
talik_status canvas_render(arena *memory, painter paint, const void *subject,
                           image_settings settings, text_buffer *bytes, talik_error *error);

typedef enum { MARK_NONE, MARK_CIRCLE, MARK_SQUARE, MARK_UP, MARK_DIAMOND, MARK_DOWN } mark;

typedef struct {
  colour tint;
  double width;             /* 0 for no line */
  bool is_dashed, is_cased; /* a white casing shows on any ground */
} stroke;

void canvas_colour(canvas *page, colour tint);
/* Strokes and clears the current path. */
void canvas_stroke(canvas *page, stroke style);
void canvas_line(canvas *page, point from, point to, stroke style);
void canvas_arrow(canvas *page, point from, point to, stroke style);
/* A line with a short cap across each end, level or upright. */
void canvas_bar(canvas *page, point from, point to, bool is_upright, stroke style);
void canvas_mark(canvas *page, mark shape, point at, double radius, colour tint);
