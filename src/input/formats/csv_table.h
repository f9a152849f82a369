/* The rows, cells and headings of a CSV file. */
#pragma once

#include "input/formats/csv_heading.h"

typedef struct {
  int line, count;
  const char **cells;
} csv_row;

typedef struct {
  const char *source;
  char separator;
  bool has_decimal_commas;
  int column_count, row_count, header_line; /* header_line is 0 if there is no header */
  int unread_line;                          /* the first with text in an unknown code page, or 0 */
  csv_heading *headings;                    /* [column_count] */
  csv_row *rows;                            /* [row_count] the data */
  const char *remarks; /* the words of titles, comments and notices, as by csv_words */
} csv_table;

static inline const char *csv_cell(const csv_table *sheet, int row, int column) {
  return column < sheet->rows[row].count ? sheet->rows[row].cells[column] : "";
}
