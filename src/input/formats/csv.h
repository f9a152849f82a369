/* Tables of numbers in CSV files, as agencies, spreadsheets and loggers save them. */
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

/* Finds the separator, the header below any titles, and the end of the data. */
talik_status csv_parse(arena *memory, const char *source, const char *text, csv_table *parsed,
                       talik_error *error);
talik_status csv_read(arena *memory, const char *path, csv_table *parsed, talik_error *error);

static inline const char *csv_cell(const csv_table *sheet, int row, int column) {
  return column < sheet->rows[row].count ? sheet->rows[row].cells[column] : "";
}

/* Adds one cell, quoted as needed. Text that a spreadsheet would run as a formula gets a leading
 * apostrophe. */
void csv_add_cell(text_buffer *out, const char *text, bool is_first);
