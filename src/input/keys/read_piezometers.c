#include "input/keys/read_piezometers.h"

#include "input/tables/piezometer_file.h"
#include "input/tables/read_table.h"

enum { COLUMNS = 3, MOST_POINTS = 2000 };

static const char *const heads[] = {"pressure", "total", NULL};

/* Heads stay heads, so that a run from the result follows its own weight of water. */
static void write_points(arena *memory, node *at, const piezometer_readings *found) {
  node *list = node_create(memory, NODE_LIST, NULL, at->from);
  for (int i = 0; i < found->count; i++) {
    node *row = node_put(memory, list, NULL, node_create(memory, NODE_LIST, NULL, at->from));
    for (int k = 0; k < COLUMNS; k++)
      node_put(
          memory, row, NULL,
          node_create(memory, NODE_SCALAR, text_of_number(memory, found->rows[i][k]), at->from));
  }
  if (found->kind == GIVES_PRESSURE) {
    node_become(at, list);
    return;
  }
  node *map = node_create(memory, NODE_MAP, NULL, at->from);
  node_put(memory, map, "table", list);
  node_put(memory, map, "head", node_create(memory, NODE_SCALAR, heads[found->kind - 1], at->from));
  node_become(at, map);
}

static void read_file(reader *in, node *at, const char *path, piezometer_readings *found) {
  static const char *const own_keys[] = {"x", "y", "length_unit"};
  table_file file;
  talik_error error;
  for (int k = 0; k < COUNT_OF(own_keys); k++)
    read_key(in, at, own_keys[k]);
  const talik_status opened = table_file_open(in, at, path, &file, &error);
  table_file_close(&file, opened == TALIK_OK ? piezometer_file_read(&file, found) : opened);
}

static void read_typed(reader *in, node *at, piezometer_readings *found) {
  node *rows = node_find(at, "file") ? NULL : node_find(at, "table");
  const node *list = read_as(in, rows ? rows : at, NODE_LIST,
                             "[[x, y, u], ...], or the name of a CSV file or a workbook");
  const quantity kinds[COLUMNS] = {QUANTITY_LENGTH, QUANTITY_LENGTH,
                                   found->kind == GIVES_PRESSURE ? QUANTITY_STRESS
                                                                 : QUANTITY_LENGTH};
  found->rows = list ? arena_array(in->memory, (size_t)list->count, sizeof *found->rows) : NULL;
  for (; found->rows && found->count < list->count; found->count++) {
    const node *row = list->items[found->count];
    if (row->kind != NODE_LIST || row->count != COLUMNS) {
      reader_fail(in, row, "expected a point and its pore pressure. Write, say, [20, 5, 35]");
      return;
    }
    for (int k = 0; k < COLUMNS; k++)
      found->rows[found->count][k] = read_number(in, row->items[k], kinds[k], ANY_VALUE, 0);
  }
}

/* "file.csv:3: ", or nothing for typed points. */
static const char *place_of(arena *memory, const piezometer_readings *found, int i) {
  if (!found->lines)
    return "";
  return i < found->count ? text_format(memory, "%s:%d: ", found->source, found->lines[i])
                          : text_format(memory, "%s: ", found->source);
}

static bool check_points(reader *in, const node *at, const piezometer_readings *found) {
  if (found->count < COLUMNS || found->count > MOST_POINTS) {
    reader_fail(in, at, "%sthere are %d points. Give from %d to the limit of %d",
                place_of(in->memory, found, MOST_POINTS), found->count, COLUMNS, MOST_POINTS);
    return false;
  }
  for (int i = 0; i < found->count; i++)
    for (int j = 0; j < i; j++)
      if (found->rows[i][0] == found->rows[j][0] && found->rows[i][1] == found->rows[j][1]) {
        reader_fail(in, at, "%sthe point (%.8g, %.8g) is given twice%s",
                    place_of(in->memory, found, i), found->rows[i][0], found->rows[i][1],
                    found->lines
                        ? text_format(in->memory,
                                      ", first on line %d. Keep one, or choose the rows of "
                                      "one date with 'where'",
                                      found->lines[j])
                        : ". Keep one");
        return false;
      }
  return true;
}

/* u = γw ψ, and the pressure head ψ is the total head less the point's own level. */
static void make_pressures(reader *in, const node *at, double water_unit_weight,
                           piezometer_readings *found) {
  bool is_dry = true;
  for (int i = 0; found->kind != GIVES_PRESSURE && i < found->count; i++) {
    double *row = found->rows[i];
    row[2] = water_unit_weight * (row[2] - (found->kind == GIVES_TOTAL_HEAD ? row[1] : 0));
    is_dry &= row[2] <= 0;
  }
  if (found->kind == GIVES_TOTAL_HEAD && is_dry)
    reader_warn(in, at,
                "%sno total head is above its point, so all the points are dry. Check that the "
                "heads are elevations on the datum of y, and not depths or pressure heads",
                place_of(in->memory, found, 0));
}

void read_piezometers(reader *in, node *root, double water_unit_weight, site_piezometers *given) {
  node *at = read_key(in, root, "pore_pressures");
  const int problems = in->problem_count;
  if (!at)
    return;
  given->place = node_place(in->memory, at);
  const char *path = at->kind == NODE_LIST ? NULL : read_table_path(in, at);
  piezometer_readings found = {
      .kind = (piezometer_kind)(1 + read_choice(in, read_key(in, at, "head"), heads, -1))};
  if (path)
    read_file(in, at, path, &found);
  else
    read_typed(in, at, &found);
  if (node_find(root, "seepage"))
    reader_fail(in, at, "both 'seepage' and 'pore_pressures' are given. Keep one");
  reader_check_keys(in, at);
  if (in->problem_count > problems || !found.rows || !check_points(in, at, &found))
    return;
  if (path)
    write_points(in->memory, at, &found);
  make_pressures(in, at, water_unit_weight, &found);
  given->count = found.count;
  given->rows = found.rows;
}
