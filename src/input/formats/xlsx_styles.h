/* What a cell's format makes of its number: a date, a time, a percentage, or a number with a unit.
 */
#pragma once

#include "input/formats/xlsx_package.h"

typedef enum { SHOWN_PLAIN, SHOWN_DATE, SHOWN_CLOCK, SHOWN_HOURS, SHOWN_PERCENT } shown_kind;

typedef struct {
  shown_kind kind;
  const char *unit; /* the ft of 0.0 "ft", or NULL */
} xlsx_style;

typedef struct {
  int count;
  xlsx_style *styles;
  bool counts_from_1904;
} xlsx_styles;

talik_status xlsx_styles_read(xlsx_package *package, const char *part, xlsx_styles *all);

/* Adds the number as a CSV file would hold it, but with all of its digits. */
void xlsx_add_number(text_buffer *out, const xlsx_styles *all, int style, double number);
