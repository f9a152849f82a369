#include "input/formats/csv_units.h"

#include "input/formats/csv_cells.h"

#include <string.h>

#define UNIT_WORDS "|unit|units|uom|einheit|unité|unidad|enhet|"

/* "m" and "mm" also mark missing values. */
static bool gives_no_unit(const char *cell, quantity kind) {
  return !*cell || (csv_is_blank(cell) && !units_is_spelling(cell, kind));
}

/* Strata are called units too. So unless the heading settles it, every entry must be of the kind.
 */
static const char *first_unit(const csv_table *sheet, int column, quantity kind, bool is_settled) {
  const char *first = NULL, *last = "";
  for (int r = 0; r < sheet->row_count; r++) {
    const char *cell = csv_cell(sheet, r, column);
    if (text_equal(cell, last) || gives_no_unit(cell, kind))
      continue;
    if (!is_settled && !units_is_spelling(cell, kind))
      return NULL;
    first = first ? first : cell;
    last = cell;
  }
  return first;
}

/* The column whose name starts that of the units, as "snow" does "snow_unit"; or -1. */
static int owner_of(const csv_table *sheet, int units) {
  const char *name = sheet->headings[units].name;
  for (int c = 0; c < sheet->column_count; c++) {
    const size_t length = strlen(sheet->headings[c].name);
    if (length > 0 && strncmp(name, sheet->headings[c].name, length) == 0 && name[length] == '_' &&
        csv_word_is_in(name + length + 1, UNIT_WORDS))
      return c;
  }
  return -1;
}

talik_status csv_unit_beside(const csv_table *sheet, int column, quantity kind, const char **unit,
                             talik_error *error) {
  int found = -1, best = 0;
  *unit = "";
  for (int c = 0; c < sheet->column_count; c++) {
    if (c == column || !csv_has_word(sheet->headings[c].name, UNIT_WORDS))
      continue;
    const int owner = owner_of(sheet, c);
    const int rank = owner >= 0 ? 3 * (owner == column) : 1 + (c == column + 1);
    const char *first = rank > best ? first_unit(sheet, c, kind, owner == column) : NULL;
    if (first) {
      *unit = first;
      found = c;
      best = rank;
    }
  }
  for (int r = 0; found >= 0 && r < sheet->row_count; r++) {
    const char *cell = csv_cell(sheet, r, found);
    if (strcasecmp(cell, *unit) != 0 && !gives_no_unit(cell, kind))
      return FAIL_INPUT(error,
                        "%s:%d: the unit is '%s' here but '%s' above. Keep the rows of one unit, "
                        "or convert the others",
                        sheet->source, sheet->rows[r].line, cell, *unit);
  }
  return TALIK_OK;
}

const char *csv_unit_in_cells(const csv_table *sheet, int column) {
  double number;
  for (int r = 0; r < sheet->row_count; r++) {
    const char *rest = text_scan_number(csv_cell(sheet, r, column), &number);
    if (!csv_is_blank(csv_cell(sheet, r, column)))
      return rest + strspn(rest, ",0123456789 ");
  }
  return "";
}

/* Whether the words start with the phrase, after one of the `leads` if there are any. */
static bool is_led_by(const char *words, const char *leads, const char *phrase) {
  words = !leads ? words : (csv_word_is_in(words, leads) ? csv_next_word(words) : "");
  return strncmp(words, phrase, strlen(phrase)) == 0;
}

const char *csv_unit_in_remarks(const csv_table *sheet, quantity kind) {
  /* A short symbol counts only after a word that announces a unit of its kind. */
#define LEADS "|in|are|unit|units|"
  static const char lengths[] =
      LEADS "depth|depths|distance|distances|elevation|elevations|linear|";
  static const char temperatures[] = LEADS "temperature|temperatures|temp|deg|degree|degrees|";
  static const struct {
    quantity kind;
    const char *leads, *phrase, *unit;
  } hints[] = {{QUANTITY_LENGTH, NULL, "feet ", "ft"},
               {QUANTITY_LENGTH, NULL, "ft ", "ft"},
               {QUANTITY_LENGTH, LEADS "survey|", "foot ", "ft"},
               {QUANTITY_LENGTH, lengths, "cm ", "cm"},
               {QUANTITY_LENGTH, NULL, "centimet", "cm"},
               {QUANTITY_LENGTH, lengths, "mm ", "mm"},
               {QUANTITY_LENGTH, lengths, "millimet", "mm"},
               {QUANTITY_LENGTH, lengths, "inch", "in"},
               {QUANTITY_LENGTH, lengths, "km ", "km"},
               {QUANTITY_STRESS, NULL, "mpa ", "MPa"},
               {QUANTITY_STRESS, LEADS, "psi ", "psi"},
               {QUANTITY_STRESS, NULL, "psf ", "psf"},
               {QUANTITY_STRESS, NULL, "ksf ", "ksf"},
               {QUANTITY_STRESS, NULL, "tsf ", "tsf"},
               {QUANTITY_UNIT_WEIGHT, NULL, "pcf ", "pcf"},
               {QUANTITY_TEMPERATURE, NULL, "fahrenheit ", "degF"},
               {QUANTITY_TEMPERATURE, NULL, "°f ", "degF"},
               {QUANTITY_TEMPERATURE, NULL, "degf ", "degF"},
               {QUANTITY_TEMPERATURE, temperatures, "f ", "degF"},
               {QUANTITY_TEMPERATURE, NULL, "0.1 deg", "tenths of a degree"},
               {QUANTITY_TEMPERATURE, NULL, "0.1 °", "tenths of a degree"},
               {QUANTITY_TEMPERATURE, NULL, "tenths of ", "tenths of a degree"}};
  for (int h = 0; h < COUNT_OF(hints); h++)
    for (const char *word = sheet->remarks; hints[h].kind == kind && *word;
         word = csv_next_word(word))
      if (is_led_by(word, hints[h].leads, hints[h].phrase))
        return hints[h].unit;
  return NULL;
}

/* NOAA's daily summaries are in °F, and so are most files with inches or miles in them. */
bool csv_has_us_units(const csv_table *sheet) {
  for (int c = 0; c < sheet->column_count; c++)
    if (text_is_one_of(sheet->headings[c].unit, "|in|inch|inches|mph|°F|degF|deg F|F|") ||
        text_is_one_of(sheet->headings[c].name, "|temp_attributes|frshtt|"))
      return true;
  return false;
}
