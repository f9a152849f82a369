/* Tables of numbers in CSV files, as spreadsheets and loggers save them. */
#pragma once

#include "base/text.h"
#include "base/units.h"

typedef struct {
  const char *name, *unit; /* the name in lower case, with '_' for spaces; the unit may be empty */
} csv_heading;

typedef struct {
  int line, count;
  const char **cells;
} csv_row;

typedef struct {
  const char *source;
  char separator;
  bool has_decimal_commas;
  int column_count, row_count, header_line; /* header_line is 0 if there is no header */
  csv_heading *headings;                    /* [column_count] */
  csv_row *rows;                            /* [row_count] the data */
} csv_table;

/* Finds the separator, and the header below any title. Skips empty rows and comments. */
talik_status csv_parse(arena *memory, const char *source, const char *text, csv_table *parsed,
                       talik_error *error);
talik_status csv_read(arena *memory, const char *path, csv_table *parsed, talik_error *error);

/* The column with one of the names, which stand between bars ("|depth|z|"), or -1. */
int csv_column(const csv_table *sheet, const char *names);

/* Finds two columns by name. In a file of just two, one name settles both, and without a header
 * they are taken in order. */
talik_status csv_find_pair(arena *memory, const csv_table *sheet, const char *const names[2],
                           int columns[2], talik_error *error);

const char *csv_cell(const csv_table *sheet, int row, int column);

/* A column in the standard unit. `unit` applies if the header gives none. Empty cells give NaN. */
talik_status csv_numbers(arena *memory, const csv_table *sheet, int column, quantity kind,
                         const char *unit, double **values, talik_error *error);

/* Adds one cell, quoted as needed. Text that a spreadsheet would run as a formula gets a leading
 * apostrophe. */
void csv_add_cell(text_buffer *out, const char *text, bool is_first);
