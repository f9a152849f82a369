/* The reader in io/csv.h guesses at headers and separators, which would misread a table that is
 * mostly text. This one takes exactly what a sweep writes. */
#include "command/figures/sweep_table.h"

#include "command/draw/ruler.h"
#include "command/figures/wording.h"
#include "input/formats/decode.h"
#include "input/formats/file.h"

#include <dirent.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool is_folder(const char *path) {
  struct stat facts;
  return stat(path, &facts) == 0 && S_ISDIR(facts.st_mode);
}

/* Cuts one row out of the text, in place. */
static talik_status take_row(arena *memory, char **cursor, const char ***cells, int *count) {
  char *at = *cursor, ending;
  do {
    char *out = at, *cell = at;
    for (bool is_quoted = false; *at && (is_quoted || !strchr(",\n", *at)); at++) {
      if (*at == '"' && !(is_quoted && at[1] == '"'))
        is_quoted = !is_quoted;
      else if (*at != '\r')
        *out++ = *(at += *at == '"');
    }
    ending = *at;
    at += ending != '\0';
    *out = '\0';
    APPEND(memory, *cells, *count,
           cell + (cell[0] == '\'' && cell[1] && strchr("=+-@\t", cell[1])));
  } while (ending == ',');
  *cursor = at;
  return TALIK_OK;
}

static int is_result_name(const struct dirent *entry) {
  return text_ends_with(entry->d_name, ".h5");
}

/* Such as ". It holds a.h5, b.h5"; empty if it holds none. */
static const char *results_in(arena *memory, const char *folder) {
  enum { MOST_LISTED = 8 };
  text_buffer names = {.memory = memory};
  struct dirent **entries = NULL;
  const int count = scandir(folder, &entries, is_result_name, alphasort);
  for (int i = 0; i < count; i++) {
    if (i < MOST_LISTED)
      text_add(&names, "%s%s", i ? ", " : ". It holds ", entries[i]->d_name);
    free(entries[i]);
  }
  free(entries);
  if (count > MOST_LISTED)
    text_add(&names, " and %d more", count - MOST_LISTED);
  return text_of(&names);
}

talik_status sweep_table_read(arena *memory, const char *folder, sweep_table *table,
                              talik_error *error) {
  const char *text, *source = path_join(memory, folder, "summary.csv");
  char *cursor;
  *table = (sweep_table){.folder = folder, .source = source};
  if (!file_exists(source))
    return FAIL_INPUT(
        error,
        "%s: the folder has no summary.csv. Give one that 'talik sweep' wrote, or a result file%s",
        folder, results_in(memory, folder));
  TRY(text_file_read(memory, source, &text, error));
  NEW(memory, cursor, strlen(text) + 1);
  COPY(cursor, text, strlen(text));
  TRY(take_row(memory, &cursor, &table->names, &table->column_count));
  table->key_count = sweep_table_column(table, "outcome");
  if (table->key_count < 1)
    return FAIL_INPUT(
        error, "%s:1: the header lacks the varied keys and 'outcome'. Run the sweep again", source);
  for (int line = 2; *cursor; line++) {
    const char **cells = NULL;
    int count = 0;
    TRY(take_row(memory, &cursor, &cells, &count));
    if (count == 1 && !*cells[0])
      continue;
    if (count != table->column_count)
      return FAIL_INPUT(error, "%s:%d: the row has %d cells but the header %d. Run the sweep again",
                        source, line, count, table->column_count);
    APPEND(memory, table->rows, table->row_count, cells);
  }
  return table->row_count
             ? TALIK_OK
             : FAIL_INPUT(error, "%s: the summary has no rows. Run the sweep again", source);
}

/* From the right, since a varied key and a result may have the same name. */
int sweep_table_column(const sweep_table *table, const char *name) {
  int column = table->column_count - 1;
  while (column >= 0 && !text_equal(table->names[column], name))
    column--;
  return column;
}

talik_status sweep_table_key(arena *memory, const sweep_table *table, const char *name, int *column,
                             talik_error *error) {
  text_buffer keys = {.memory = memory};
  for (*column = 0; *column < table->key_count; ++*column) {
    if (text_equal(table->names[*column], name))
      return TALIK_OK;
    text_add(&keys, "%s%s", *column ? ", " : "", table->names[*column]);
  }
  return FAIL_INPUT(error, "%s:1: the sweep does not vary '%s'. Choose from: %s", table->source,
                    name, text_of(&keys));
}

const char *sweep_table_cell(const sweep_table *table, int row, const char *name) {
  const int column = sweep_table_column(table, name);
  return column < 0 ? "" : table->rows[row][column];
}

const char *sweep_table_outcome(const sweep_table *table, int row) {
  return table->rows[row][table->key_count];
}

double sweep_table_number(const sweep_table *table, int row, int column) {
  double value;
  return column >= 0 && text_is_number(table->rows[row][column], &value) ? value : NAN;
}

proved_range sweep_table_range(const sweep_table *table, int row, int main_column) {
  return (proved_range){sweep_table_number(table, row, main_column),
                        sweep_table_number(table, row, sweep_table_column(table, "proven_lower")),
                        sweep_table_number(table, row, sweep_table_column(table, "proven_upper"))};
}

bool sweep_table_has_bounds(const sweep_table *table) {
  return sweep_table_is_output(table, sweep_table_column(table, "proven_lower")) ||
         sweep_table_is_output(table, sweep_table_column(table, "proven_upper"));
}

bool sweep_table_is_output(const sweep_table *table, int column) {
  for (int row = 0; row < table->row_count && column > table->key_count; row++)
    if (!isnan(sweep_table_number(table, row, column)))
      return true;
  return false;
}

static bool is_same_value(const char *a, const char *b) {
  double x, y;
  return text_equal(a, b) || (text_is_number(a, &x) && text_is_number(b, &y) && x == y);
}

talik_status sweep_table_keep(arena *memory, sweep_table *table, const char *key,
                              const char *values, talik_error *error) {
  const char **wanted;
  int column, count, kept = 0;
  TRY(sweep_table_key(memory, table, key, &column, error));
  TRY(split_list(memory, values, &wanted, &count));
  for (int i = 0; i < count; i++) {
    text_buffer held = {.memory = memory};
    int row = 0;
    for (; row < table->row_count && !is_same_value(table->rows[row][column], wanted[i]); row++)
      if (held.length < 1000 &&
          !strstr(text_of(&held), text_format(memory, " %s,", table->rows[row][column])))
        text_add(&held, " %s,", table->rows[row][column]);
    if (row == table->row_count)
      return FAIL_INPUT(error, "%s: no point has %s=%s. Choose from:%.*s", table->source, key,
                        wanted[i], (int)held.length - 1, text_of(&held));
  }
  for (int row = 0; row < table->row_count; row++) {
    bool is_wanted = false;
    for (int i = 0; i < count; i++)
      is_wanted = is_wanted || is_same_value(table->rows[row][column], wanted[i]);
    if (is_wanted)
      table->rows[kept++] = table->rows[row];
  }
  table->row_count = kept;
  return TALIK_OK;
}

bool sweep_table_varies(const sweep_table *table, int column) {
  for (int row = 1; row < table->row_count; row++)
    if (!text_equal(table->rows[row][column], table->rows[0][column]))
      return true;
  return false;
}

/* The last part of a dotted key, unless another varied key ends alike. */
static const char *short_name(arena *memory, const sweep_table *table, int column) {
  const char *name = table->names[column], *dot = strrchr(name, '.');
  for (int other = 0; dot && other < table->key_count; other++)
    if (other != column && text_ends_with(table->names[other], dot))
      return name;
  return words_of_key(memory, dot ? dot + 1 : name, false);
}

const char *sweep_table_label(arena *memory, const sweep_table *table, int row, int except) {
  text_buffer label = {.memory = memory};
  for (int column = 0; column < table->key_count; column++) {
    const char *cell = table->rows[row][column], *unit = unit_of_key(table->names[column]);
    double value;
    if (column == except || (table->row_count > 1 && !sweep_table_varies(table, column)))
      continue;
    text_add(&label, "%s", label.length ? ", " : "");
    if (text_is_number(cell, &value))
      text_add(&label, "%s %s%s%s", short_name(memory, table, column),
               number_label(memory, value, 12), *unit && !text_equal(unit, "°") ? " " : "", unit);
    else if (text_scan_number(cell, &value) != cell)
      text_add(&label, "%s %s", short_name(memory, table, column), cell);
    else
      text_add(&label, "%s", cell);
  }
  return text_of(&label);
}

const char *sweep_table_path(arena *memory, const sweep_table *table, int row) {
  const char *file = sweep_table_cell(table, row, "file");
  return *file ? path_join(memory, table->folder, path_name(file)) : NULL;
}

/* The worth of a number's last digit. A spreadsheet may have saved the summary with few of them. */
static double last_digit(const char *number) {
  const char *point = strchr(number, '.'), *exponent = strpbrk(number, "eE");
  const double decimals = point ? (double)strspn(point + 1, "0123456789") : 0;
  return pow(10, (exponent ? (double)strtol(exponent + 1, NULL, 10) : 0) - decimals);
}

/* A sweep that is stopped has replaced some results, but not yet the summary. */
static bool is_result_of(const sweep_table *table, int row, const talik_result *result) {
  const double noise = 1e-6;
  for (int column = table->key_count + 1; column < table->column_count; column++) {
    const double listed = sweep_table_number(table, row, column);
    const result_value *stored = result_value_of(result, table->names[column]);
    if (stored && !stored->text && !isnan(listed) &&
        !(fabs(listed - stored->number) <=
          last_digit(table->rows[row][column]) / 2 + noise * fmax(1, fabs(listed))))
      return false;
  }
  return true;
}

talik_status sweep_table_load(arena *memory, const sweep_table *table, int row, bool with_arrays,
                              talik_result **result, talik_error *error) {
  TRY(result_create(memory, result));
  const char *path = sweep_table_path(memory, table, row);
  TRY(result_load(*result, path, with_arrays, error));
  if (!is_result_of(table, row, *result))
    return FAIL_INPUT(error,
                      "%s: this is not the result that summary.csv lists; a later sweep or run has "
                      "replaced it. Run the sweep again, to its end",
                      path);
  return TALIK_OK;
}

sweep_facts sweep_table_facts(arena *memory, const sweep_table *table) {
  sweep_facts facts = {.title = table->folder, .main_column = -1, .row = -1};
  talik_error ignored; /* the summary alone is enough for a chart */
  for (int i = 0; i < 2 * table->row_count && facts.row < 0; i++) {
    const int row = i % table->row_count;
    const bool is_fit =
        i >= table->row_count || !outcome_needs_saying(sweep_table_outcome(table, row));
    if (is_fit && sweep_table_path(memory, table, row) &&
        sweep_table_load(memory, table, row, false, &facts.result, &ignored) == TALIK_OK)
      facts.row = row;
  }
  if (facts.row >= 0) {
    const char *title = talik_result_text(facts.result, "title");
    facts.title = title ? title : facts.title;
    facts.main_column = sweep_table_column(table, result_main_key(facts.result));
  }
  static const char *const factors[] = {"limit_load_factor", "safety_factor"};
  for (int i = 0; i < COUNT_OF(factors) && facts.main_column < 0; i++)
    if (sweep_table_is_output(table, sweep_table_column(table, factors[i])))
      facts.main_column = sweep_table_column(table, factors[i]);
  return facts;
}
