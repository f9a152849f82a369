#include "input/tables/read_table.h"

#include "input/formats/short_form.h"

#include <string.h>

static const char *first_name(arena *memory, const char *names) {
  return text_trimmed(memory, names + 1, strcspn(names + 1, "|"));
}

/* The key that gives the unit of x, such as 'temperature_unit'. */
static const char *unit_key(arena *memory, const table_form *form, int k) {
  return k || form->kinds[0] == form->kinds[1]
             ? "unit"
             : text_format(memory, "%s_unit", first_name(memory, form->columns[0]));
}

static talik_status read_column(table_file *file, const table_form *form, int k, int column,
                                double **values) {
  const char *key = unit_key(file->in->memory, form, k), *unit;
  if (form->kinds[k] == QUANTITY_TEMPERATURE)
    return table_file_temperatures(file, column, key, SETTING_OTHER, values);
  TRY(table_file_unit(file, column, form->kinds[k], key, &unit));
  table_file_say_column(file, column, first_name(file->memory, form->columns[k]), form->kinds[k],
                        unit);
  return table_file_numbers(file, column, form->kinds[k], unit, values);
}

static talik_status rows_from_file(table_file *file, const table_form *form, table *rows) {
  const csv_table *sheet = &file->sheet;
  const char *const keys[2] = {
      text_format(file->in->memory, "%s_column", first_name(file->memory, form->columns[0])),
      "column"};
  csv_role roles[2];
  int columns[2], first = 0, last = 0;
  double *values[2], low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
  for (int k = 0; k < 2; k++)
    roles[k] = form->kinds[k] == QUANTITY_TEMPERATURE
                   ? (csv_role)GROUND_TEMPERATURE_ROLE
                   : (csv_role){.kind = form->kinds[k], .names = form->columns[k]};
  TRY(table_file_pair(file, roles, keys, columns));
  for (int k = 0; k < 2; k++)
    TRY(read_column(file, form, k, columns[k], &values[k]));
  const bool is_labelled[2] = {*sheet->headings[columns[0]].unit,
                               *sheet->headings[columns[1]].unit};
  if (form->kinds[0] == form->kinds[1] && is_labelled[0] != is_labelled[1] &&
      !node_find(file->at, "unit") &&
      !text_equal(sheet->headings[columns[is_labelled[1]]].unit, quantity_unit(form->kinds[0])))
    return FAIL_INPUT(file->error,
                      "%s: only one of the two columns has a unit. Give the 'unit' of both",
                      csv_place(file->memory, sheet));
  NEW(file->in->memory, rows->rows, sheet->row_count);
  for (int r = 0; r < sheet->row_count; r++) {
    const int k = isfinite(values[0][r]);
    if (!isfinite(values[k][r]) && !file->bridges_gaps &&
        !(isnan(values[1][r]) && form->skips_gaps))
      return table_file_refuse_gap(file, r, columns[k], values[k][r]);
    if (!isfinite(values[k][r]))
      continue;
    for (int c = 0; c < 2; c++) {
      rows->rows[rows->count][c] = values[c][r];
      low[c] = fmin(low[c], values[c][r]);
      high[c] = fmax(high[c], values[c][r]);
    }
    first = rows->count++ ? first : r;
    last = r;
  }
  if (rows->count == 0)
    return FAIL_INPUT(file->error, "%s: column %d holds no numbers. Fill it in", sheet->source,
                      csv_column_number(sheet, columns[1]));
  table_file_say_rows(file, rows->count, sheet->rows[first].line, sheet->rows[last].line);
  for (int k = 0; k < 2; k++)
    table_file_say(file, "%.6g to %.6g%s%s", low[k], high[k],
                   form->kinds[k] == QUANTITY_NUMBER ? "" : " ",
                   form->kinds[k] == QUANTITY_NUMBER ? "" : quantity_unit(form->kinds[k]));
  return TALIK_OK;
}

static table rows_from_list(reader *in, node *at, node *list, const table_form *form) {
  table rows = {0};
  talik_error error;
  conversion by[2];
  bool is_sound = read_as(in, list, NODE_LIST, "pairs such as [[0, 1], [2, 3]]");
  for (int k = 0; k < 2; k++) {
    const node *unit = read_key(in, at, unit_key(in->memory, form, k));
    is_sound &= reader_accept(
        in, unit, units_conversion(read_text(in, unit, ""), form->kinds[k], &by[k], &error),
        &error);
  }
  if (!list || !is_sound)
    return rows;
  if (list->count == 0)
    reader_fail(in, list, "the list is empty. Write pairs such as [[0, 1], [2, 3]]");
  rows.rows = arena_array(in->memory, (size_t)list->count, sizeof *rows.rows);
  for (; rows.rows && rows.count < list->count; rows.count++) {
    double *row = rows.rows[rows.count], plain;
    if (!read_pair(in, list->items[rows.count], form->kinds[0], form->kinds[1], row))
      return (table){0};
    for (int k = 0; k < 2; k++)
      if (text_is_number(list->items[rows.count]->items[k]->text, &plain))
        row[k] = units_apply(by[k], plain);
    if (!isfinite(row[0]) || !isfinite(row[1])) {
      reader_fail(in, list->items[rows.count], "this is too large a number. Check its exponent");
      return (table){0};
    }
  }
  return rows;
}

void write_rows(arena *memory, node *at, const table *rows) {
  if (!at)
    return;
  node *list = node_create(memory, NODE_LIST, NULL, at->from);
  for (int r = 0; r < rows->count; r++) {
    node *pair = node_put(memory, list, NULL, node_create(memory, NODE_LIST, NULL, at->from));
    for (int k = 0; k < 2; k++)
      node_put(
          memory, pair, NULL,
          node_create(memory, NODE_SCALAR, text_of_number(memory, rows->rows[r][k]), at->from));
  }
  node_become(at, list);
}

/* A list stands for `table`, and a name for `file`. A number is a level, and has no long form. */
static void expand_table(arena *memory, node *at) {
  const node *before = short_form_of(at), *rows = node_find(at, "table");
  double level;
  if (!before)
    return;
  if (node_find(at, "file") || (rows && rows->kind != NODE_MAP))
    short_form_yield_to(at, "|file|table|");
  else if (before->kind == NODE_LIST)
    short_form_expand(memory, at, "|table|");
  else if (names_table_file(before->text) || text_scan_number(before->text, &level) == before->text)
    short_form_expand(memory, at, "|file|");
}

const char *read_table_path(reader *in, node *at) {
  expand_table(in->memory, at);
  if (!at || at->kind == NODE_SCALAR)
    return read_path(in, at);
  const node *file = read_key(in, at, "file"), *list = read_key(in, at, "table");
  if (!file == !list)
    return NULL;
  return file || list->kind == NODE_SCALAR ? read_path(in, file ? file : list) : NULL;
}

table read_typed_rows(reader *in, node *at, const table_form *form) {
  table rows = {0};
  if (!at || at->kind == NODE_SCALAR)
    return rows;
  node *list = at->kind == NODE_LIST ? at : read_key(in, at, "table");
  if (!list == !read_key(in, at, "file"))
    reader_fail(
        in, at,
        "give either 'table' with pairs of numbers, or 'file' with a CSV file or a workbook");
  rows = rows_from_list(in, at, list, form);
  reader_check_keys(in, at);
  return rows;
}

static table read_rows(reader *in, node *at, const table_form *form) {
  const char *path = read_table_path(in, at);
  table rows = {0};
  if (path) {
    table_file file;
    talik_error error;
    const talik_status opened = table_file_open(in, at, path, &file, &error);
    if (!table_file_close(&file, opened == TALIK_OK ? rows_from_file(&file, form, &rows) : opened))
      return (table){0};
    reader_check_keys(in, at);
  } else {
    rows = read_typed_rows(in, at, form);
  }
  if (rows.count > 0)
    write_rows(in->memory, at, &rows);
  return rows;
}

table read_function(reader *in, node *at, const table_form *form) {
  table rows = read_rows(in, at, form);
  if (rows.count > 0)
    table_sort(&rows);
  int kept = rows.count > 0;
  for (int r = 1; r < rows.count; r++) {
    const double *last = rows.rows[kept - 1], *row = rows.rows[r];
    if (row[0] == last[0] && row[1] != last[1]) {
      reader_fail(in, at, "there are two values at %g, %g and %g. Keep one", row[0], last[1],
                  row[1]);
      return (table){0};
    }
    if (row[0] != last[0])
      memmove(rows.rows[kept++], row, sizeof *rows.rows);
  }
  rows.count = kept;
  return rows;
}
