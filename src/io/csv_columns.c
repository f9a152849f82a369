/* Finding a CSV table's columns and reading their numbers. */
#include "io/csv.h"

#include <stdio.h>
#include <string.h>

static bool is_named(const csv_table *sheet, int column, const char *names) {
  char barred[128];
  snprintf(barred, sizeof barred, "|%s|", sheet->headings[column].name);
  return strcasestr(names, barred) != NULL;
}

int csv_column(const csv_table *sheet, const char *names) {
  for (int c = 0; c < sheet->column_count; c++)
    if (is_named(sheet, c, names))
      return c;
  return -1;
}

talik_status csv_find_pair(arena *memory, const csv_table *sheet, const char *const names[2],
                           int columns[2], talik_error *error) {
  for (int k = 0; k < 2; k++) {
    columns[k] = sheet->header_line || sheet->column_count != 2 ? csv_column(sheet, names[k]) : k;
    for (int c = columns[k] + 1; columns[k] >= 0 && c < sheet->column_count; c++)
      if (is_named(sheet, c, names[k]))
        return FAIL_INPUT(error, "%s:%d: columns %d and %d could both be '%s'. Rename one",
                          sheet->source, sheet->header_line, columns[k] + 1, c + 1,
                          sheet->headings[columns[k]].name);
  }
  for (int k = 0; k < 2; k++) {
    if (columns[k] < 0 && columns[1 - k] >= 0 && sheet->column_count == 2)
      columns[k] = 1 - columns[1 - k];
    if (columns[k] >= 0 && columns[k] != columns[1 - k])
      continue;
    text_buffer found = {.memory = memory};
    for (int c = 0; sheet->header_line && c < sheet->column_count; c++)
      text_add(&found, "%s'%s'", c ? ", " : "", sheet->headings[c].name);
    return FAIL_INPUT(error, "%s:%d: no column is named '%.*s'; the header has %s. Name one so",
                      sheet->source, sheet->header_line ? sheet->header_line : 1,
                      (int)strcspn(names[k] + 1, "|"), names[k] + 1,
                      found.length ? text_of(&found) : "no names");
  }
  return TALIK_OK;
}

const char *csv_cell(const csv_table *sheet, int row, int column) {
  return column < sheet->rows[row].count ? sheet->rows[row].cells[column] : "";
}

static bool is_blank(const char *cell) {
  static const char *const blanks[] = {"", "-", "na", "n/a", "#n/a", "nan", "null"};
  for (int i = 0; i < COUNT_OF(blanks); i++)
    if (strcasecmp(cell, blanks[i]) == 0)
      return true;
  return false;
}

/* Whether the mark could separate thousands: "1,234" but not "0,234" or "1,23". */
static bool may_group_thousands(const char *cell, const char *mark) {
  const char *first = cell + strspn(cell, "+-");
  return strspn(mark + 1, "0123456789") == 3 && *first != '0' && mark > first && mark - first <= 3;
}

static talik_status read_cell(const csv_table *sheet, const char *cell, quantity kind,
                              conversion unit, double *value, talik_error *error) {
  char plain[64];
  snprintf(plain, sizeof plain, "%s", cell);
  char *comma = strchr(plain, ',');
  const char *dot = strchr(plain, '.');
  if ((comma && (dot || (sheet->separator != ';' && may_group_thousands(plain, comma)))) ||
      (dot && sheet->has_decimal_commas && may_group_thousands(plain, dot)))
    return FAIL_INPUT(error, "'%s' is ambiguous. Save the numbers with no separator of thousands",
                      cell);
  if (comma)
    *comma = '.';
  if (strlen(cell) >= sizeof plain || !text_is_number(plain, value))
    return units_parse(strlen(cell) >= sizeof plain ? cell : plain, kind, value, error);
  *value = units_apply(unit, *value);
  return TALIK_OK;
}

talik_status csv_numbers(arena *memory, const csv_table *sheet, int column, quantity kind,
                         const char *unit, double **values, talik_error *error) {
  const csv_heading *heading = &sheet->headings[column];
  conversion by;
  talik_status status = units_conversion(*heading->unit ? heading->unit : unit, kind, &by, error);
  int line = sheet->header_line;
  NEW(memory, *values, sheet->row_count);
  for (int r = 0; status == TALIK_OK && r < sheet->row_count; r++) {
    line = sheet->rows[r].line;
    (*values)[r] = NAN;
    if (!is_blank(csv_cell(sheet, r, column)))
      status = read_cell(sheet, csv_cell(sheet, r, column), kind, by, &(*values)[r], error);
  }
  if (status == TALIK_OK)
    return TALIK_OK;
  return error_place(status, error,
                     text_format(memory, "%s:%d: column %d", sheet->source, line, column + 1));
}
