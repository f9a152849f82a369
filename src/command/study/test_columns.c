#include "command/study/test_columns.h"

#include "input/formats/csv_columns.h"
#include "input/formats/csv_numbers.h"
#include "input/formats/csv_units.h"
#include "input/formats/file.h"

talik_status test_column_read(test_columns *file, int column, quantity kind, const char *meaning,
                              double **values, bool *has_unit, talik_error *error) {
  const csv_table *sheet = file->sheet;
  arena *memory = file->understood.memory;
  const char *unit = sheet->headings[column].unit, *title = csv_title(memory, sheet, column);
  const char *standard = kind == QUANTITY_NUMBER ? "" : quantity_unit(kind);
  const char *hint = csv_unit_in_remarks(sheet, kind);
  double low = INFINITY, high = -INFINITY;
  if (!*unit)
    TRY(csv_unit_beside(sheet, column, kind, &unit, error));
  TRY(csv_numbers(memory, sheet, column, kind, unit, values, error));
  unit = *unit ? unit : csv_unit_in_cells(sheet, column);
  if (!*unit && hint)
    return FAIL_INPUT(error,
                      "%s: %s has no unit, and the text around the table speaks of %s. Add '(%s)' "
                      "to the heading if that is this column's unit, or else '(%s)'",
                      csv_place(memory, sheet), title, hint, hint, standard);
  if (has_unit)
    *has_unit = *unit;
  for (int r = 0; r < sheet->row_count; r++) {
    low = fmin(low, (*values)[r]);
    high = fmax(high, (*values)[r]);
  }
  text_add(&file->understood, "%s as %s", title, meaning);
  if (*unit || *standard)
    text_add(&file->understood, " in %s%s", *unit ? unit : standard, *unit ? "" : ", by default");
  if (low <= high)
    text_add(&file->understood, ", %.6g to %.6g%s%s", low, high, *standard ? " " : "", standard);
  text_add(&file->understood, "; ");
  return TALIK_OK;
}

const char *test_columns_understood(const test_columns *file) {
  const csv_table *sheet = file->sheet;
  return text_format(file->understood.memory, "%s: %s%d rows, on lines %d to %d",
                     path_name(sheet->source), text_of(&file->understood), sheet->row_count,
                     sheet->rows[0].line, sheet->rows[sheet->row_count - 1].line);
}
