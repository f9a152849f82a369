/* A page in cairo, measured in points from its top left. */
#pragma once

#include "base/text.h"
#include "command/draw/colour.h"
#include "ground/mesh/mesh.h"

#include <cairo.h>
#include <pango/pango.h>

enum { PAGE_WIDTH = 480 }; /* 169 mm: two columns of a journal */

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
