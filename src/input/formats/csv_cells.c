#include "input/formats/csv_cells.h"

#include "base/calendar.h"

#include <ctype.h>
#include <string.h>

bool csv_is_value(const char *cell) {
  if (!isdigit((unsigned char)cell[strspn(cell, "+-.,(")]))
    return isalpha((unsigned char)*cell) && calendar_starts_with_month(cell);
  for (int letters = 0, i = 0; cell[i]; i++) {
    letters = isalpha((unsigned char)cell[i]) ? letters + 1 : 0;
    if (letters > 3) {
      double number;
      return calendar_could_be(cell, DATE_DAY_FIRST) ||
             csv_is_unit(text_scan_number(cell, &number));
    }
  }
  return true;
}

bool csv_is_blank(const char *cell) {
  return !isdigit((unsigned char)cell[*cell == '-']) &&
         (!cell[strspn(cell, "-*/?.")] ||
          text_is_one_of(cell, "|na|n/a|n.a.|#n/a|<na>|nan|-nan|inf|-inf|null|none|nil|m|mm|nd|"
                               "n.d.|missing|nodata|no data|"));
}

int csv_values_in(const csv_row *row) {
  int values = 0;
  for (int c = 0; c < row->count; c++)
    values += csv_is_value(row->cells[c]);
  return values;
}

bool csv_is_date(const char *cell) {
  double number;
  return !text_is_number(cell, &number) &&
         (calendar_could_be(cell, DATE_DAY_FIRST) || calendar_could_be(cell, DATE_MONTH_FIRST));
}

bool csv_holds_numbers(const csv_table *sheet) {
  for (int r = 0; r < sheet->row_count; r++)
    if (csv_values_in(&sheet->rows[r]) >= 2)
      return true;
  return false;
}

void csv_add_remark(text_buffer *remarks, const csv_row *row) {
  enum { LONGEST_REMARKS = 30000 };
  for (int c = 0; c < row->count && remarks->length < LONGEST_REMARKS; c++)
    text_add(remarks, "%s ", row->cells[c]);
}

talik_status csv_refuse_size(const csv_table *sheet, int line, talik_error *error) {
  return FAIL_INPUT(error,
                    "%s:%d: the table passes the limit of %d columns, %d rows or %d cells. Keep "
                    "only the part that is needed",
                    sheet->source, line, CSV_MOST_COLUMNS, CSV_MOST_ROWS, CSV_MOST_CELLS);
}
