#include "input/tables/table_file.h"

#include "input/formats/csv_cells.h"
#include "input/formats/csv_units.h"
#include "input/formats/decode.h"
#include "input/formats/file.h"

#include <string.h>

static const char *const file_keys[] = {"file",
                                        "sheet",
                                        "calendar",
                                        "values",
                                        "seasons",
                                        "column",
                                        "unit",
                                        "where",
                                        "gaps",
                                        "missing",
                                        "period",
                                        "date",
                                        "date_order",
                                        "date_column",
                                        "time_column",
                                        "year_column",
                                        "month_column",
                                        "day_column",
                                        "depth_column",
                                        "depth_unit",
                                        "depths",
                                        "downward",
                                        "ground_level",
                                        "elevation_column",
                                        "distance_column",
                                        "easting_column",
                                        "northing_column",
                                        "longitude_column",
                                        "latitude_column",
                                        "temperature_column",
                                        "temperature_unit",
                                        "share_column",
                                        "share_unit",
                                        "travel_column",
                                        "day_unit"};

bool names_table_file(const char *text) {
  const char *dot = text ? strrchr(text, '.') : NULL;
  return dot && text_is_one_of(dot, "|.csv|.tsv|.txt|.dat|.xyz|.xlsx|.xlsm|.xls|.xlsb|.ods|");
}

const char *table_file_text(table_file *file, const char *key) {
  return key ? read_text(file->in, read_key(file->in, file->at, key), NULL) : NULL;
}

static talik_status select_rows(table_file *file, const node *wanted) {
  csv_table *sheet = &file->sheet;
  int column, kept = 0;
  double number, own;
  TRY(table_file_named(file, NULL, "where", wanted->key, &column));
  const char *text = read_text(file->in, wanted, ""), *example = csv_cell(sheet, 0, column);
  const bool is_number = text_is_number(text, &number);
  for (int r = 0; r < sheet->row_count; r++) {
    const char *cell = csv_cell(sheet, r, column);
    if (strcasecmp(cell, text) == 0 || (is_number && text_is_number(cell, &own) && own == number))
      sheet->rows[kept++] = sheet->rows[r];
  }
  if (kept == 0)
    return FAIL_INPUT(file->error, "%s: no row has '%s' under %s. The first has '%s'",
                      sheet->source, text, csv_title(file->memory, sheet, column), example);
  sheet->row_count = kept;
  table_file_say(file, "rows whose %s is %s", csv_title(file->memory, sheet, column), text);
  return TALIK_OK;
}

talik_status table_file_open(reader *in, node *at, const char *path, table_file *file,
                             talik_error *error) {
  static const char *const gap_rules[] = {"refuse", "interpolate", NULL};
  const node *missing = read_key(in, at, "missing");
  const node *where = read_as(in, read_key(in, at, "where"), NODE_MAP, "{site: B1}");
  *file = (table_file){.in = in, .at = at, .error = error, .own_marker = NAN};
  file->bridges_gaps = read_choice(in, read_key(in, at, "gaps"), gap_rules, 0);
  file->has_markers = !missing || !text_equal(missing->text, "none");
  if (file->has_markers)
    file->own_marker = read_number(in, missing, QUANTITY_NUMBER, ANY_VALUE, NAN);
  NEW_ARENA(in->memory, file->memory);
  file->understood.memory = file->memory;
  TRY(csv_read(file->memory, path, table_file_text(file, "sheet"), &file->sheet, error));
  for (int i = 0; where && i < where->count; i++)
    TRY(select_rows(file, where->items[i]));
  return TALIK_OK;
}

bool table_file_close(table_file *file, talik_status status) {
  reader *in = file->in;
  const csv_table *sheet = &file->sheet;
  if (status == TALIK_BAD_INPUT && sheet->unread_line)
    error_set(file->error, "%s",
              text_format(in->memory, "%s. On line %d " UNREAD_CAUSE ": save the file as UTF-8",
                          file->error->message, sheet->unread_line));
  if (reader_accept(in, file->at, status, file->error)) {
    reader_note(in, file->at, "%s: %s", path_name(sheet->source), text_of(&file->understood));
    if (sheet->caution)
      reader_warn(in, file->at, "%s", sheet->caution);
    if (sheet->unread_line)
      reader_warn(in, file->at,
                  "%s:%d: " UNREAD_CAUSE ", so it was not read. If it gives a unit, save the file "
                  "as UTF-8",
                  sheet->source, sheet->unread_line);
  }
  /* After a failure, it is not known which keys the file needed. */
  for (int k = 0; status != TALIK_OK && k < COUNT_OF(file_keys); k++)
    read_key(in, file->at, file_keys[k]);
  arena_free(file->memory);
  return status == TALIK_OK;
}

void table_file_remove_keys(node *at) {
  for (int k = 0; k < COUNT_OF(file_keys); k++)
    for (int asked = 0; asked < at->asked_count; asked++)
      if (text_equal(at->asked[asked], file_keys[k]))
        node_remove(at, file_keys[k]);
}

static const char *meaning_of(const table_file *file, const csv_role *role) {
  return text_trimmed(file->memory, role->names + 1, strcspn(role->names + 1, "|"));
}

static talik_status refuse_two(table_file *file, int column, int rival, const csv_role *role,
                               const char *meaning, const char *key) {
  const csv_table *sheet = &file->sheet;
  return FAIL_INPUT(file->error,
                    "%s: columns %d and %d, %s and %s, could both be %s. %s. Choose one with "
                    "'%s: NAME', or by its number",
                    csv_place(file->memory, sheet), csv_column_number(sheet, column),
                    csv_column_number(sheet, rival), csv_title(file->memory, sheet, column),
                    csv_title(file->memory, sheet, rival), meaning,
                    csv_candidates(file->memory, sheet, role), key);
}

talik_status table_file_named(table_file *file, const csv_role *role, const char *key,
                              const char *typed, int *column) {
  const csv_table *sheet = &file->sheet;
  int rival;
  *column = csv_find_named(file->memory, sheet, typed, &rival);
  if (*column < 0)
    return FAIL_INPUT(file->error, "%s: no column is named '%s'. %s. Give one of them after '%s'",
                      csv_place(file->memory, sheet), typed,
                      csv_candidates(file->memory, sheet, role), key);
  if (rival >= 0)
    return refuse_two(file, *column, rival, role, text_format(file->memory, "'%s'", typed), key);
  if (role && csv_is_ruled_out(&sheet->headings[*column], role))
    return FAIL_INPUT(file->error, "%s: %s holds another quantity than the %s. %s. Change '%s'",
                      csv_place(file->memory, sheet), csv_title(file->memory, sheet, *column),
                      meaning_of(file, role), csv_candidates(file->memory, sheet, role), key);
  return TALIK_OK;
}

talik_status table_file_find(table_file *file, const csv_role *role, const char *key, int *column) {
  const char *typed = table_file_text(file, key);
  int rival;
  if (typed)
    return table_file_named(file, role, key, typed, column);
  *column = csv_find(&file->sheet, role, &rival);
  return rival < 0 ? TALIK_OK
                   : refuse_two(file, *column, rival, role,
                                text_format(file->memory, "the %s", meaning_of(file, role)), key);
}

talik_status table_file_lacks(table_file *file, const csv_role *role, const char *key) {
  const char *meaning = meaning_of(file, role);
  return FAIL_INPUT(file->error,
                    "%s: no column is named '%s' or the like. %s. If one of them is the %s, choose "
                    "it with '%s: NAME'%s",
                    csv_place(file->memory, &file->sheet), meaning,
                    csv_candidates(file->memory, &file->sheet, role), meaning, key,
                    file->at->kind == NODE_MAP ? "" : ", in {file: ...}");
}

talik_status table_file_pair(table_file *file, const csv_role roles[2], const char *const keys[2],
                             int columns[2]) {
  const csv_table *sheet = &file->sheet;
  for (int k = 0; k < 2; k++)
    TRY(table_file_find(file, &roles[k], keys[k], &columns[k]));
  if (!sheet->header_line && sheet->column_count == 2 && columns[0] < 0 && columns[1] < 0)
    columns[0] = 0;
  for (int k = 0; k < 2; k++) {
    if (columns[k] < 0)
      columns[k] = csv_left_over(sheet, &roles[k], columns[1 - k]);
    if (columns[k] < 0 || columns[k] == columns[1 - k])
      return table_file_lacks(file, &roles[k], keys[k]);
  }
  table_file_end_with(file, columns, 2);
  return TALIK_OK;
}

void table_file_end_with(table_file *file, const int *columns, int count) {
  for (csv_table *sheet = &file->sheet; sheet->row_count > 1; sheet->row_count--)
    for (int k = 0; k < count; k++)
      if (columns[k] >= 0 && *csv_cell(sheet, sheet->row_count - 1, columns[k]))
        return;
}

static talik_status check_remarks(table_file *file, int column, quantity kind, const char *key) {
  const char *hint = csv_unit_in_remarks(&file->sheet, kind);
  if (!hint || *csv_unit_in_cells(&file->sheet, column))
    return TALIK_OK;
  return FAIL_INPUT(file->error,
                    "%s: %s has no unit, and the text around the table speaks of %s. Add "
                    "'%s: %s' if that is this column's unit, or else '%s: %s'",
                    csv_place(file->memory, &file->sheet),
                    csv_title(file->memory, &file->sheet, column), hint, key, hint, key,
                    quantity_unit(kind));
}

talik_status table_file_unit(table_file *file, int column, quantity kind, const char *key,
                             const char **unit) {
  const csv_heading *heading = &file->sheet.headings[column];
  const char *keyed = table_file_text(file, key);
  const char *place = csv_place(file->memory, &file->sheet);
  const char *title = csv_title(file->memory, &file->sheet, column);
  conversion own, given;
  *unit = *heading->unit || kind != QUANTITY_LENGTH ? heading->unit : heading->position_unit;
  const bool is_in_heading = **unit;
  if (!is_in_heading)
    TRY(csv_unit_beside(&file->sheet, column, kind, unit, file->error));
  if (keyed)
    TRY(error_place(units_conversion(keyed, kind, &given, file->error), file->error, key));
  const talik_status status = units_conversion(*unit, kind, &own, file->error);
  const bool is_open = (is_in_heading && heading->is_unit_unsure) ||
                       (status != TALIK_OK && units_is_spelling(*unit, kind));
  if (keyed && (!**unit || is_open)) {
    *unit = keyed;
    return TALIK_OK;
  }
  if (status == TALIK_BAD_INPUT)
    return FAIL_INPUT(
        file->error, "%s",
        text_format(file->memory, "%s: in %s, %s%s", place, title, file->error->message,
                    is_open && key ? text_format(file->memory, ", there or after '%s:'", key)
                                   : ", or choose another column"));
  TRY(status);
  if (!keyed)
    return **unit ? TALIK_OK : check_remarks(file, column, kind, key);
  /* A heading may say °C above numbers in tenths. */
  const double ratio = given.scale / own.scale;
  if (fabs(given.offset - own.offset) > 1e-6 ||
      (fabs(ratio - 1) > 1e-5 && !(kind == QUANTITY_TEMPERATURE && fabs(ratio - 0.1) < 1e-9)))
    return FAIL_INPUT(file->error, "%s: %s is in %s, but '%s' says %s. Mend the one that is wrong",
                      place, title, *unit, key, keyed);
  *unit = keyed;
  return TALIK_OK;
}

talik_status table_file_numbers(table_file *file, int column, quantity kind, const char *unit,
                                double **values) {
  const csv_reading how = {kind, unit, file->has_markers, file->own_marker};
  return csv_read_numbers(file->memory, &file->sheet, column, &how, values, file->error);
}

talik_status table_file_refuse_gap(table_file *file, int row, int column, double value) {
  const csv_table *sheet = &file->sheet;
  return FAIL_INPUT(
      file->error,
      "%s:%d: '%s' under %s %s. Mend the row, or add 'gaps: interpolate'%s to leave it out",
      sheet->source, sheet->rows[row].line, csv_cell(sheet, row, column),
      csv_title(file->memory, sheet, column),
      isnan(value) ? "is a missing value" : "is impossible, and may mark a missing value",
      file->at->kind == NODE_MAP ? "" : ", in {file: ...},");
}

talik_status table_file_check_single(table_file *file, const char *names) {
  const csv_table *sheet = &file->sheet;
  for (int c = 0; c < sheet->column_count; c++) {
    const char *name = sheet->headings[c].name, *first = csv_cell(sheet, 0, c);
    const char *ending = name + strcspn(name, "_");
    if (!text_in_list(names, name, (size_t)(ending - name)) ||
        !text_is_one_of(ending, "||_id|_name|_no|_number|_code|"))
      continue;
    int other = 0, same = 0; /* a name that each row has to itself is a point's */
    for (int r = sheet->row_count - 1; r > 0; r--) {
      const char *cell = csv_cell(sheet, r, c);
      same += text_equal(cell, first);
      other = *cell && !text_equal(cell, first) ? r : other;
    }
    /* Any site will do as an example, but the first quantity may be the wrong one. */
    const bool is_quantity = csv_word_is_in(name, "|element|parameter|variable|");
    if (other && same && *first)
      return FAIL_INPUT(file->error,
                        "%s:%d: %s is '%s' here but '%s' above, so the file holds several records. "
                        "Choose one, as with 'where: {%s: %s}'",
                        sheet->source, sheet->rows[other].line, csv_title(file->memory, sheet, c),
                        csv_cell(sheet, other, c), first, name, is_quantity ? "NAME" : first);
  }
  return TALIK_OK;
}

void table_file_say(table_file *file, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  text_add(&file->understood, "%s", file->understood.length ? "; " : "");
  text_add_list(&file->understood, format, arguments);
  va_end(arguments);
}

void table_file_say_column(table_file *file, int column, const char *meaning, quantity kind,
                           const char *unit) {
  const char *title = csv_title(file->memory, &file->sheet, column);
  unit = *unit ? unit : csv_unit_in_cells(&file->sheet, column);
  if (kind == QUANTITY_NUMBER && !*unit)
    table_file_say(file, "%s as %s", title, meaning);
  else
    table_file_say(file, "%s as %s in %s%s", title, meaning, *unit ? unit : quantity_unit(kind),
                   *unit ? "" : ", by default");
}

void table_file_say_rows(table_file *file, int count, int first_line, int last_line) {
  if (first_line == last_line)
    table_file_say(file, "1 row, on line %d", first_line);
  else
    table_file_say(file, "%d rows, on lines %d to %d", count, first_line, last_line);
}
