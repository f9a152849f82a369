#include "input/tables/months_across.h"

#include "input/tables/period_means.h"
#include "input/tables/table_times.h"

#include <string.h>

enum { MOST_YEARS = 9000 };

static bool are_months_from(const csv_table *sheet, int january) {
  for (int m = 0; m < MONTHS_IN_YEAR; m++)
    if (calendar_month(sheet->headings[january + m].own_text) != m + 1 ||
        !text_equal(sheet->headings[january + m].unit, sheet->headings[january].unit))
      return false;
  return true;
}

talik_status months_across_unfold(table_file *file) {
  csv_table *sheet = &file->sheet;
  const int year = csv_column(sheet, YEAR_NAMES);
  int january = 0, count = 0;
  while (january + MONTHS_IN_YEAR <= sheet->column_count && !are_months_from(sheet, january))
    january++;
  if (year < 0 || january + MONTHS_IN_YEAR > sheet->column_count || sheet->row_count > MOST_YEARS)
    return TALIK_OK;
  TRY(table_file_check_single(file, RECORD_NAMES));
  const bool runs_back =
      strcmp(csv_cell(sheet, 0, year), csv_cell(sheet, sheet->row_count - 1, year)) > 0;
  csv_row *rows;
  const char **cells;
  NEW(file->memory, rows, MONTHS_IN_YEAR * sheet->row_count);
  NEW(file->memory, cells, 2 * MONTHS_IN_YEAR * sheet->row_count);
  for (int i = 0; i < MONTHS_IN_YEAR * sheet->row_count; i++, cells += 2) {
    const int r = runs_back ? sheet->row_count - 1 - i / MONTHS_IN_YEAR : i / MONTHS_IN_YEAR;
    cells[0] =
        text_format(file->memory, "%s-%02d", csv_cell(sheet, r, year), i % MONTHS_IN_YEAR + 1);
    cells[1] = csv_cell(sheet, r, january + i % MONTHS_IN_YEAR);
    rows[i] = (csv_row){sheet->rows[r].line, 2, cells};
    count = *cells[1] || i == 0 ? i + 1 : count; /* the last year may not be over */
  }
  const char *unit = sheet->headings[january].unit;
  sheet->headings[0] = csv_heading_of(file->memory, "date", "");
  sheet->headings[1] = csv_heading_of(file->memory, "value", unit);
  sheet->rows = rows;
  sheet->row_count = count;
  sheet->column_count = 2;
  table_file_say(file, "the years and the twelve months' columns as 'date' and 'value'");
  return TALIK_OK;
}
