/* Encodings, tables, their numbers, units and dates, and the fit that reads them. */
#include "base/calendar.h"
#include "fuzz.h"
#include "io/decode.h"
#include "study/laboratory.h"

static talik_status parse(arena *memory, const char *bytes, size_t length, talik_error *error) {
  const char *text;
  csv_table sheet;
  talik_result *report;
  TRY(text_decode(memory, "fuzz.csv", bytes, length, &text, error));
  TRY(csv_parse(memory, "fuzz.csv", text, &sheet, error));
  for (int row = 0; row < sheet.row_count; row++) {
    const double day = calendar_parse(csv_cell(&sheet, row, 0), (date_order)(row % 3));
    if (!isnan(day))
      calendar_text(memory, day);
  }
  TRY(result_create(memory, &report));
  return laboratory_fit(&sheet, "cohesion",
                        node_create(memory, NODE_MAP, NULL, (origin){"fuzz.csv", ".", 1}), report,
                        error);
}
