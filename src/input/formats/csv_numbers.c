#include "input/formats/csv_numbers.h"

#include "input/formats/csv_cells.h"

#include <string.h>

/* Whether the mark could separate thousands: "1,234" but not "0,234" or "1,23". */
static bool may_group_thousands(const char *cell, const char *mark) {
  const char *first = cell + strspn(cell, "+-");
  return strspn(mark + 1, "0123456789") == 3 && *first != '0' && mark > first && mark - first <= 3;
}

/* Surveyors write 1250 as 12+50 in feet, and as 1+250 in metres. */
static void join_station(char *plain) {
  const size_t whole = strspn(plain, "0123456789");
  const size_t part = whole && plain[whole] == '+' ? strspn(plain + whole + 1, "0123456789") : 0;
  if (part == 2 || part == 3)
    memmove(plain + whole, plain + whole + 1, strlen(plain + whole));
}

/* `is_plain` is false if the cell has its own unit, which has then been applied. */
static talik_status read_cell(const csv_table *sheet, const char *cell, const csv_reading *how,
                              double *value, bool *is_plain, talik_error *error) {
  char plain[64];
  const size_t length = strlen(cell);
  *is_plain = false;
  if (length >= sizeof plain)
    return units_parse(cell, how->kind, value, error);
  memcpy(plain, cell, length + 1);
  char *comma = strchr(plain, ',');
  const char *dot = strchr(plain, '.');
  if ((comma && (dot || (sheet->separator != ';' && may_group_thousands(plain, comma)))) ||
      (dot && sheet->has_decimal_commas && may_group_thousands(plain, dot)))
    return FAIL_INPUT(error,
                      "'%s' is ambiguous. Save the numbers with a decimal point and no separator "
                      "of thousands",
                      cell);
  if (comma)
    *comma = '.';
  if (how->kind == QUANTITY_LENGTH && *how->unit)
    join_station(plain);
  *is_plain = text_is_number(plain, value);
  if (!*is_plain && how->kind == QUANTITY_LENGTH && strchr(plain + (length > 0), '+') &&
      !*how->unit)
    return FAIL_INPUT(error, "'%s' is a station, in feet or in metres. Give its 'unit'", cell);
  return *is_plain ? TALIK_OK : units_parse(plain, how->kind, value, error);
}

/* Rows of nines, the codes of Campbell's loggers, and the ends of binary formats. */
static bool looks_like_marker(double given) {
  static const double codes[] = {6999, 7999, 888.8, 8888, 32767, 32768};
  static const double shortfalls[] = {1, 0.1, 0.01, 0.001, 0.0001};
  const double size = fabs(given);
  if (size < 99)
    return false;
  for (int k = 0; k < COUNT_OF(codes); k++)
    if (size == codes[k])
      return true;
  const double whole = floor(size) + 1;
  if (whole != 1e2 && whole != 1e3 && whole != 1e4 && whole != 1e5 && whole != 1e6 && whole != 1e7)
    return size >= 1e20;
  for (int k = 0; k < COUNT_OF(shortfalls); k++)
    if (fabs(whole - size - shortfalls[k]) < 1e-7)
      return true;
  return false;
}

/* 99.9 is also a hot day in °F, -99 a cold one in tenths, and 999.9 a level among its like. */
static bool is_marker(double given, quantity kind, conversion by, double low, double high) {
  if (kind == QUANTITY_TEMPERATURE)
    return units_apply(by, given) < -60 || units_apply(by, given) > 60;
  const double apart = fmax(low - given, given - high);
  return apart > fabs(given) / 2 && (given < 0 || given >= 6999 || given != floor(given)) &&
         (given < 0 || (given > 100 && apart > 3 * (high - low)));
}

talik_status csv_read_numbers(arena *memory, const csv_table *sheet, int column,
                              const csv_reading *how, double **values, talik_error *error) {
  conversion by;
  bool *is_plain;
  double low = INFINITY, high = -INFINITY;
  talik_status status = units_conversion(how->unit, how->kind, &by, error);
  int line = sheet->header_line;
  NEW(memory, *values, sheet->row_count);
  NEW(memory, is_plain, sheet->row_count);
  for (int r = 0; status == TALIK_OK && r < sheet->row_count; r++) {
    double *value = &(*values)[r];
    line = sheet->rows[r].line;
    *value = NAN;
    if (!csv_is_blank(csv_cell(sheet, r, column)))
      status = read_cell(sheet, csv_cell(sheet, r, column), how, value, &is_plain[r], error);
    if (is_plain[r] && !looks_like_marker(*value)) {
      low = *value < low ? *value : low;
      high = *value > high ? *value : high;
    }
  }
  if (status != TALIK_OK)
    return error_place(status, error,
                       text_format(memory, "%s:%d: column %d", sheet->source, line,
                                   csv_column_number(sheet, column)));
  for (int r = 0; r < sheet->row_count; r++) {
    const double given = (*values)[r];
    const bool is_marked =
        given == how->own_marker || (how->has_markers && looks_like_marker(given) &&
                                     is_marker(given, how->kind, by, low, high));
    if (is_plain[r])
      (*values)[r] = is_marked ? CSV_MARKED : units_apply(by, given);
  }
  return TALIK_OK;
}

talik_status csv_numbers(arena *memory, const csv_table *sheet, int column, quantity kind,
                         const char *unit, double **values, talik_error *error) {
  const csv_reading how = {kind, unit, true, NAN};
  TRY(csv_read_numbers(memory, sheet, column, &how, values, error));
  for (int r = 0; r < sheet->row_count; r++)
    if (isinf((*values)[r]))
      return FAIL_INPUT(error,
                        "%s:%d: '%s' is impossible, and may mark a missing value. Delete the row",
                        sheet->source, sheet->rows[r].line, csv_cell(sheet, r, column));
  return TALIK_OK;
}
