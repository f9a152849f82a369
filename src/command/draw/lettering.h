/* The text on a page, set by Pango. */
#pragma once

#include "command/draw/page.h"

typedef enum { FONT_SMALL, FONT_PLAIN, FONT_WARNING, FONT_BOLD, FONT_TITLE } font;

talik_status canvas_open_lettering(canvas *page);
double canvas_text_width(canvas *page, font face, const char *text);
/* The text, cut short with an ellipsis if it is wider. */
const char *canvas_fitted(canvas *page, font face, const char *text, double width);
/* One line, centred on `at.y`. `anchor` is 0 to start at `at.x`, 0.5 to centre and 1 to end. */
void canvas_text(canvas *page, font face, const char *text, point at, double anchor);
/* Wraps to the width, on a few lines at most. Returns the height. */
double canvas_paragraph(canvas *page, font face, const char *text, box area);
