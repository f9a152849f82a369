/* The cells of one sheet of a workbook, as the rows of a table. */
#pragma once

#include "input/formats/csv_table.h"
#include "input/formats/xlsx_styles.h"

/* What a workbook's sheets share. */
typedef struct {
  xlsx_package package;
  xlsx_styles styles;
  int string_count;
  const char **strings;
  bool awaits_calculation; /* its writer asks a spreadsheet to work out the formulas */
} xlsx_book;

talik_status xlsx_strings_read(xlsx_book *book, const char *part);

/* Fills the rows and the merged cells of a table whose source is set. A cell that is merged
 * downwards is repeated in each of its rows. */
talik_status xlsx_cells_read(xlsx_book *book, const char *part, csv_table *sheet);
