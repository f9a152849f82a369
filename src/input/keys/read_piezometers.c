#include "input/keys/read_piezometers.h"

#include "input/tables/read_table.h"
#include "input/tables/table_file.h"

enum { COLUMNS = 3, MOST_POINTS = 2000 };

static const double foot = 0.3048;

static const quantity kinds[COLUMNS] = {QUANTITY_LENGTH, QUANTITY_LENGTH, QUANTITY_STRESS};

static talik_status read_columns(table_file *file, site_piezometers *given) {
  static const csv_role roles[COLUMNS] = {
      {.kind = QUANTITY_LENGTH, .names = "|x|station|chainage|offset|distance|"},
      {.kind = QUANTITY_LENGTH, .names = "|y|z|elevation|level|"},
      {.kind = QUANTITY_STRESS, .names = "|pore_pressure|u|pressure|pore_water_pressure|pwp|"}};
  static const char *const keys[COLUMNS] = {"x", "y", "column"};
  static const char *const meanings[COLUMNS] = {"x", "y", "pore pressure"};
  NEW(file->in->memory, given->rows, file->sheet.row_count);
  bool is_in_feet = false;
  for (int k = 0; k < COLUMNS; k++) {
    const char *unit;
    double *values;
    int column;
    TRY(table_file_find(file, &roles[k], keys[k], &column));
    if (column < 0)
      return table_file_lacks(file, &roles[k], keys[k]);
    TRY(table_file_unit(file, column, kinds[k],
                        kinds[k] == QUANTITY_LENGTH ? "length_unit" : "unit", &unit));
    conversion scale;
    TRY(units_conversion(unit, kinds[k], &scale, file->error));
    if (kinds[k] == QUANTITY_STRESS && is_in_feet && !*unit)
      return FAIL_INPUT(file->error, "the points are in feet, but their pressures have no unit. "
                                     "Give it beside 'file', as in 'unit: psf'");
    is_in_feet = is_in_feet || fabs(scale.scale / foot - 1) < 1e-3;
    TRY(table_file_numbers(file, column, kinds[k], unit, &values));
    table_file_say_column(file, column, meanings[k], kinds[k], unit);
    for (int row = 0; row < file->sheet.row_count; row++) {
      if (!isfinite(values[row]))
        return FAIL_INPUT(file->error, "point %d has no %s. Fill it in, or remove the row", row + 1,
                          meanings[k]);
      given->rows[row][k] = values[row];
    }
  }
  for (int row = 0; row < file->sheet.row_count; row++)
    if (text_is_one_of(file->sheet.rows[row].cells[0], "|total|sum|mean|average|"))
      return FAIL_INPUT(file->error, "the row '%s' on line %d is no point. Remove it",
                        file->sheet.rows[row].cells[0], file->sheet.rows[row].line);
  given->count = file->sheet.row_count;
  return TALIK_OK;
}

static void write_points(arena *memory, node *at, const site_piezometers *given) {
  node *list = node_create(memory, NODE_LIST, NULL, at->from);
  for (int i = 0; i < given->count; i++) {
    node *row = node_put(memory, list, NULL, node_create(memory, NODE_LIST, NULL, at->from));
    for (int k = 0; k < COLUMNS; k++)
      node_put(
          memory, row, NULL,
          node_create(memory, NODE_SCALAR, text_of_number(memory, given->rows[i][k]), at->from));
  }
  node_become(at, list);
}

static void read_file(reader *in, node *at, const char *path, site_piezometers *given) {
  table_file file;
  talik_error error;
  talik_status status = table_file_open(in, at, path, &file, &error);
  if (status == TALIK_OK)
    status = read_columns(&file, given);
  if (!table_file_close(&file, status))
    return;
  reader_check_keys(in, at);
  write_points(in->memory, at, given);
}

static void read_typed(reader *in, node *at, site_piezometers *given) {
  const node *list = read_as(in, at, NODE_LIST, "[[x, y, u], ...], or the name of a CSV file");
  given->rows = list ? arena_array(in->memory, (size_t)list->count, sizeof *given->rows) : NULL;
  for (; given->rows && given->count < list->count; given->count++) {
    const node *row = list->items[given->count];
    if (row->kind != NODE_LIST || row->count != COLUMNS) {
      reader_fail(in, row, "expected a point and its pore pressure. Write, say, [20, 5, 35]");
      return;
    }
    for (int k = 0; k < COLUMNS; k++)
      given->rows[given->count][k] = read_number(in, row->items[k], kinds[k], ANY_VALUE, 0);
  }
}

void read_piezometers(reader *in, node *root, site_piezometers *given) {
  node *at = read_key(in, root, "pore_pressures");
  const int problems = in->problem_count;
  if (!at)
    return;
  given->place = node_place(in->memory, at);
  const char *path = at->kind == NODE_LIST ? NULL : read_table_path(in, at);
  if (path)
    read_file(in, at, path, given);
  else
    read_typed(in, at, given);
  if (node_find(root, "seepage"))
    reader_fail(in, at, "both 'seepage' and 'pore_pressures' are given. Keep one");
  if (in->problem_count == problems && (given->count < COLUMNS || given->count > MOST_POINTS))
    reader_fail(in, at, "there are %d points. Give from %d to %d", given->count, COLUMNS,
                MOST_POINTS);
  for (int i = 0; given->rows && i < given->count && in->problem_count == problems; i++)
    for (int j = 0; j < i; j++)
      if (given->rows[i][0] == given->rows[j][0] && given->rows[i][1] == given->rows[j][1])
        reader_fail(in, at, "the point (%.8g, %.8g) is given twice. Keep one", given->rows[i][0],
                    given->rows[i][1]);
}
