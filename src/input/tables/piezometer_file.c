#include "input/tables/piezometer_file.h"

#include "input/formats/csv_units.h"

#include <string.h>

#define DEPTH_WORDS "|depth|below|bgl|bgs|btoc|mbgl|mbgs|dtw|drawdown|"
#define LEVEL_WORDS "|elevation|elev|level|gwl|gwe|wl|wse|asl|masl|amsl|aod|maod|"

enum { X, Y, READING, COLUMNS };

static const csv_role x_role = {.kind = QUANTITY_LENGTH,
                                .names = "|x|station|chainage|offset|distance|"};
static const csv_role y_role = {
    .kind = QUANTITY_LENGTH,
    .names = "|y|z|elevation|level|elev|tip_elevation|tip_level|sensor_elevation|elevation_head|",
    .never = DEPTH_WORDS};
/* In the order in which they are looked for. The last leaves its kind open. */
static const csv_role reading_roles[] = {
    {.kind = QUANTITY_STRESS,
     .names = "|pore_pressure|u|pressure|pore_water_pressure|pwp|water_pressure|"},
    {.kind = QUANTITY_LENGTH, .names = "|pressure_head|pore_pressure_head|hp|water_column|"},
    {.kind = QUANTITY_LENGTH,
     .names = "|total_head|hydraulic_head|piezometric_head|piezometric_level|"
              "piezometric_elevation|water_level|water_elevation|water_level_elevation|"
              "groundwater_level|groundwater_elevation|gwl|",
     .never = DEPTH_WORDS},
    {.kind = QUANTITY_LENGTH, .names = "|head|h|water_head|"}};

static talik_status find_reading(table_file *file, int *column) {
  const char *typed = table_file_text(file, "column");
  *column = -1;
  if (typed)
    return table_file_named(file, NULL, "column", typed, column);
  for (int k = 0; k < COUNT_OF(reading_roles) && *column < 0; k++)
    TRY(table_file_find(file, &reading_roles[k], "column", column));
  return *column < 0 ? table_file_lacks(file, &reading_roles[0], "column") : TALIK_OK;
}

/* "m H2O" and "ft of water" are heights of water. */
static const char *without_water(arena *memory, const char *unit) {
  static const char *const endings[] = {"h2o", "h₂o", "of water", "water", "w.c.", "wc", "ws"};
  for (int k = 0; k < COUNT_OF(endings); k++)
    if (text_ends_with(unit, endings[k]))
      return text_trimmed(memory, unit, strlen(unit) - strlen(endings[k]));
  return unit;
}

static bool is_unit_of(const char *unit, quantity kind) {
  return *unit && units_is_spelling(unit, kind);
}

/* The unit that the key, the heading, a column of units or the cells give, in any quantity. */
static talik_status find_any_unit(table_file *file, int column, const char **unit) {
  csv_heading *heading = &file->sheet.headings[column];
  node *keyed = read_key(file->in, file->at, "unit");
  const char *plain = without_water(file->memory, heading->unit);
  if (is_unit_of(plain, QUANTITY_LENGTH)) {
    heading->is_unit_unsure &= plain == heading->unit;
    heading->unit = plain;
  }
  if (keyed && keyed->kind == NODE_SCALAR)
    keyed->text = without_water(file->in->memory, keyed->text);
  *unit = *heading->unit && !(keyed && heading->is_unit_unsure) ? heading->unit
                                                                : read_text(file->in, keyed, "");
  if (!**unit)
    TRY(csv_unit_beside(&file->sheet, column, QUANTITY_STRESS, unit, file->error));
  *unit = **unit ? *unit : csv_unit_in_cells(&file->sheet, column);
  return TALIK_OK;
}

/* Heads that are taken for kPa give a tenth of the pressure. */
static talik_status check_plain_pressure(table_file *file, int column) {
  const csv_table *sheet = &file->sheet;
  const char *place = csv_place(file->memory, sheet),
             *title = csv_title(file->memory, sheet, column);
  const char *remedy =
      "Give its 'unit', such as kPa. If it holds heads, add 'head: pressure' or 'head: total'";
  const bool is_beside_length = column + 1 < sheet->column_count &&
                                is_unit_of(csv_cell(sheet, 0, column + 1), QUANTITY_LENGTH);
  if (is_beside_length || csv_has_word(sheet->remarks, "|head|heads|h2o|mh2o|"))
    return FAIL_INPUT(file->error,
                      "%s: %s has no unit, and the text around it speaks of heads or lengths. %s",
                      place, title, remedy);
  if (!csv_has_word(sheet->headings[column].words, "|pressure|pressures|u|pwp|"))
    reader_warn(file->in, file->at, "%s: %s has no unit, and is taken as pore pressures in kPa. %s",
                place, title, remedy);
  return TALIK_OK;
}

static talik_status find_kind(table_file *file, int column, piezometer_kind *kind) {
  const csv_table *sheet = &file->sheet;
  const char *words = sheet->headings[column].words, *unit;
  const char *place = csv_place(file->memory, sheet),
             *title = csv_title(file->memory, sheet, column);
  TRY(find_any_unit(file, column, &unit));
  const bool is_from_tip =
      csv_has_word(words, "|tip|sensor|filter|screen|piezometer|transducer|") &&
      csv_has_word(words, "|above|over|");
  const bool says_pressure =
      is_from_tip || csv_has_word(words, "|pressure|u|pwp|hp|") || strstr(words, "water column");
  const bool says_total =
      !says_pressure && csv_has_word(words, LEVEL_WORDS "total|hydraulic|piezometric|");
  const bool says_head = csv_has_word(words, "|head|heads|h|hp|height|ψ|psi|druckhöhe|") ||
                         strstr(words, "water column");
  const bool is_stated = *kind != GIVES_PRESSURE;
  if (csv_has_word(words, DEPTH_WORDS))
    return FAIL_INPUT(file->error,
                      "%s: %s holds depths. Subtract each from the elevation that it was measured "
                      "from, and head the column 'total head (m)'",
                      place, title);
  if (is_unit_of(unit, QUANTITY_STRESS) && (is_stated || (says_total && says_head)))
    return FAIL_INPUT(file->error,
                      "%s: %s is in %s, but a head is a length. Mend the unit, or choose a column "
                      "of pore pressures without 'head'",
                      place, title, unit);
  if (is_unit_of(unit, QUANTITY_STRESS) ||
      !(is_stated || says_head || says_total || is_unit_of(unit, QUANTITY_LENGTH)))
    return *unit ? TALIK_OK : check_plain_pressure(file, column);
  if (!is_stated && !says_pressure && !says_total)
    return FAIL_INPUT(file->error,
                      "%s: %s could be the water's height above each point, or its elevation. Add "
                      "'head: pressure' for the first, or 'head: total' for the second%s",
                      place, title, file->at->kind == NODE_MAP ? "" : ", in {file: ...}");
  const piezometer_kind said = says_total ? GIVES_TOTAL_HEAD : GIVES_PRESSURE_HEAD;
  if (is_stated && says_head && (says_pressure || says_total) && said != *kind)
    return FAIL_INPUT(file->error, "%s: %s contradicts 'head'. Mend the one that is wrong", place,
                      title);
  *kind = is_stated ? *kind : said;
  return TALIK_OK;
}

static talik_status find_columns(table_file *file, int columns[COLUMNS]) {
  const csv_table *sheet = &file->sheet;
  for (int k = X; k <= Y; k++) {
    const csv_role *role = k == X ? &x_role : &y_role;
    TRY(table_file_find(file, role, k == X ? "x" : "y", &columns[k]));
    if (columns[k] < 0)
      return table_file_lacks(file, role, k == X ? "x" : "y");
  }
  TRY(find_reading(file, &columns[READING]));
  for (int k = 0; k < COLUMNS; k++)
    if (columns[k] == columns[(k + 1) % COLUMNS])
      return FAIL_INPUT(file->error,
                        "%s: %s would be used twice. Give 'x', 'y' and 'column' a column each",
                        csv_place(file->memory, sheet), csv_title(file->memory, sheet, columns[k]));
  return TALIK_OK;
}

/* Beside a column in feet, one without a unit is not in m or kPa. */
static talik_status check_units(table_file *file, const int columns[COLUMNS],
                                const quantity kinds[COLUMNS], const char *units[COLUMNS]) {
  const double foot = 0.3048;
  const csv_table *sheet = &file->sheet;
  for (int given = 0; given < COLUMNS; given++) {
    conversion by;
    TRY(units_conversion(units[given], kinds[given], &by, file->error));
    for (int k = 0; k < COLUMNS; k++)
      if (kinds[given] == QUANTITY_LENGTH && fabs(by.scale / foot - 1) < 1e-3 && !*units[k] &&
          !*csv_unit_in_cells(sheet, columns[k]))
        return FAIL_INPUT(
            file->error, "%s: %s is in feet, but %s has no unit. Give it beside 'file', as in '%s'",
            csv_place(file->memory, sheet), csv_title(file->memory, sheet, columns[given]),
            csv_title(file->memory, sheet, columns[k]),
            k != READING ? "length_unit: ft"
                         : (kinds[k] == QUANTITY_STRESS ? "unit: psf" : "unit: ft"));
  }
  return TALIK_OK;
}

static talik_status keep_rows(table_file *file, const int columns[COLUMNS],
                              double *const values[COLUMNS], piezometer_readings *found) {
  const csv_table *sheet = &file->sheet;
  NEW(file->in->memory, found->rows, sheet->row_count);
  NEW(file->in->memory, found->lines, sheet->row_count);
  found->source = text_format(file->in->memory, "%s", sheet->source);
  for (int r = 0; r < sheet->row_count; r++) {
    int missing = -1;
    if (text_is_one_of(csv_cell(sheet, r, 0), "|total|sum|mean|average|"))
      return FAIL_INPUT(file->error, "%s: the row '%s' on line %d is no point. Remove it",
                        sheet->source, csv_cell(sheet, r, 0), sheet->rows[r].line);
    for (int k = 0; k < COLUMNS; k++) {
      found->rows[found->count][k] = values[k][r];
      missing = isfinite(values[k][r]) ? missing : k;
    }
    if (missing >= 0 && !file->bridges_gaps)
      return table_file_refuse_gap(file, r, columns[missing], values[missing][r]);
    found->lines[found->count] = sheet->rows[r].line;
    found->count += missing < 0;
  }
  if (found->count < sheet->row_count)
    reader_warn(file->in, file->at, "%d of the %d points in %s lack a value, and are left out",
                sheet->row_count - found->count, sheet->row_count, sheet->source);
  if (found->count > 0)
    table_file_say_rows(file, found->count, found->lines[0], found->lines[found->count - 1]);
  return TALIK_OK;
}

talik_status piezometer_file_read(table_file *file, piezometer_readings *found) {
  static const char *const meanings[] = {"pore pressure", "pressure head", "total head"};
  int columns[COLUMNS];
  const char *units[COLUMNS];
  double *values[COLUMNS];
  TRY(find_columns(file, columns));
  table_file_end_with(file, columns, COLUMNS);
  TRY(find_kind(file, columns[READING], &found->kind));
  const quantity kinds[COLUMNS] = {QUANTITY_LENGTH, QUANTITY_LENGTH,
                                   found->kind == GIVES_PRESSURE ? QUANTITY_STRESS
                                                                 : QUANTITY_LENGTH};
  for (int k = 0; k < COLUMNS; k++) {
    TRY(table_file_unit(file, columns[k], kinds[k], k == READING ? "unit" : "length_unit",
                        &units[k]));
    TRY(table_file_numbers(file, columns[k], kinds[k], units[k], &values[k]));
    table_file_say_column(file, columns[k], k == READING ? meanings[found->kind] : (k ? "y" : "x"),
                          kinds[k], units[k]);
  }
  TRY(check_units(file, columns, kinds, units));
  return keep_rows(file, columns, values, found);
}
