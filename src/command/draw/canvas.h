/* A page in cairo, measured in points from its top left, and the marks that go on it. */
#pragma once

#include "base/text.h"
#include "command/draw/colour.h"
#include "ground/mesh/mesh.h"

#include <cairo.h>
#include <pango/pango.h>

enum { PAGE_WIDTH = 480 }; /* 169 mm: two columns of a journal */

typedef enum { FORMAT_PNG, FORMAT_SVG, FORMAT_PDF } image_format;

typedef struct {
  double left, top, width, height;
} box;

typedef struct {
  arena *memory;
  cairo_t *pen;
  PangoLayout *line; /* the text in hand */
  PangoFontDescription *typeface;
  double resolution; /* pixels a point */
  bool is_measuring; /* only heights count, so costly marks may be left out */
} canvas;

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

typedef enum { FONT_SMALL, FONT_PLAIN, FONT_WARNING, FONT_BOLD, FONT_TITLE } font;

talik_status canvas_open_lettering(canvas *page);
double canvas_text_width(canvas *page, font face, const char *text);
/* The text, cut short with an ellipsis if it is wider. */
const char *canvas_fitted(canvas *page, font face, const char *text, double width);
/* One line, centred on `at.y`. `anchor` is 0 to start at `at.x`, 0.5 to centre and 1 to end. */
void canvas_text(canvas *page, font face, const char *text, point at, double anchor);
/* Wraps to the width, on a few lines at most. Returns the height. */
double canvas_paragraph(canvas *page, font face, const char *text, box area);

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
