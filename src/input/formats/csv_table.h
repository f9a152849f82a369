/* The rows, cells and headings of a CSV file, or of a workbook's sheet. */
#pragma once

#include "input/formats/csv_heading.h"

enum { CSV_MOST_COLUMNS = 1000, CSV_MOST_CELLS = 20000000, CSV_MOST_ROWS = 4000000 };

typedef struct {
  int line, count;
  const char **cells;
} csv_row;

typedef struct {
  int first_line, last_line, first_column, last_column;
} csv_merge;

typedef struct {
  const char *source;
  char separator; /* NUL in a workbook */
  bool has_decimal_commas;
  int column_count, row_count, header_line; /* header_line is 0 if there is no header */
  int unread_line;                          /* the first with text in an unknown code page, or 0 */
  csv_heading *headings;                    /* [column_count] */
  csv_row *rows;                            /* [row_count] the data */
  const char *remarks; /* the words of titles, comments and notices, as by csv_words */
  const char *caution; /* a warning of what was passed over, or NULL */
  int skipped_columns; /* empty ones at the left, which the rows and the headings leave out */
  int merge_count;
  csv_merge *merges;
} csv_table;

static inline const char *csv_row_cell(const csv_row *row, int column) {
  return column < row->count ? row->cells[column] : "";
}

/* As the user counts it. */
static inline int csv_column_number(const csv_table *sheet, int column) {
  return sheet->skipped_columns + column + 1;
}

static inline const char *csv_cell(const csv_table *sheet, int row, int column) {
  return csv_row_cell(&sheet->rows[row], column);
}
