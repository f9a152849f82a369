/* The longest run of numbers gives a typical row, and the data are the rows like it on either side.
 * The typical row's first number is its key: a row whose key is a word is a header or a notice. */
#include "input/formats/csv_layout.h"

#include "input/formats/csv_cells.h"
#include "input/formats/csv_groups.h"
#include "input/formats/csv_remarks.h"

#include <string.h>

enum { MOST_HEADER_ROWS = 4 };

typedef struct {
  csv_row *rows, *comments;
  int count, comment_count;
  const csv_row *typical;
  int key, line_step;
  int first, end; /* of the data */
  const csv_row *names, *units;
} layout;

static bool has_date(const csv_row *row) {
  for (int c = 0; c < row->count; c++)
    if (csv_is_date(row->cells[c]))
      return true;
  return false;
}

/* A spreadsheet's "#N/A" or "#DIV/0!" is a value, though a bad one. */
static bool is_comment(const csv_row *row) {
  const char *first = row->cells[0];
  return *first == '#' && !text_equal(first, "#N/A") &&
         (strchr(first, ' ') || !strpbrk(first, "!?"));
}

static bool are_same(const csv_row *a, const csv_row *b) {
  for (int c = 0; a->count == b->count && c < a->count; c++)
    if (!text_equal(a->cells[c], b->cells[c]))
      return false;
  return a->count == b->count;
}

/* Dated files that were joined end to end repeat their header. */
static talik_status set_comments_apart(arena *memory, layout *table) {
  int kept = 0, first_dated = -1;
  bool has_values = false;
  for (int r = 0; r < table->count; r++) {
    const csv_row row = table->rows[r];
    bool is_repeat = false;
    for (int h = first_dated - 1; h >= 0 && h >= first_dated - MOST_HEADER_ROWS; h--)
      is_repeat |= are_same(&row, &table->rows[h]);
    if (is_comment(&row)) {
      APPEND(memory, table->comments, table->comment_count, row);
    } else if (!is_repeat) {
      if (!has_values && csv_values_in(&row) >= 2) {
        has_values = true;
        first_dated = has_date(&row) ? kept : -1;
      }
      table->rows[kept++] = row;
    }
  }
  table->count = kept;
  return TALIK_OK;
}

/* The fullest row in the later half of the longest run, which is past any header of numbers. */
static const csv_row *typical_row(const layout *table) {
  int best_start = 0, best = 0, most = 1;
  for (int r = 0, start = 0, full = 0; r < table->count; r++) {
    const int values = csv_values_in(&table->rows[r]);
    start = values ? start : r + 1;
    full = values ? full + (values >= 2) : 0;
    if (full > 0 && full >= best) {
      best = full;
      best_start = start;
    }
  }
  const csv_row *typical = NULL;
  for (int r = best_start, full = 0; full < best; r++) {
    const int values = csv_values_in(&table->rows[r]);
    full += values >= 2;
    if (full > best / 2 && values > most) {
      most = values;
      typical = &table->rows[r];
    }
  }
  return typical;
}

static int shared_values(const layout *table, const csv_row *row) {
  int shared = 0;
  for (int c = 0; c < row->count && shared < 2; c++)
    shared += csv_is_value(row->cells[c]) && csv_is_value(csv_row_cell(table->typical, c));
  return shared;
}

static bool has_key(const layout *table, const csv_row *row) {
  const char *key = csv_row_cell(row, table->key);
  return csv_is_value(key) && (row->count > 1 || !strchr(key, ' ') || csv_is_date(key));
}

/* C, F and K could also be names, so they count only in a row that holds nothing else. A name
 * that is merged down from the row `above`, which may be NULL, is nothing. */
static bool gives_units(const csv_row *row, const csv_row *above) {
  int others = 0, letters = 0;
  for (int c = 0; c < row->count; c++) {
    const char *cell = above && row->cells[c] == csv_row_cell(above, c) ? "" : row->cells[c];
    const bool is_letter = text_is_one_of(cell, "|c|f|k|d|h|s|a|y|");
    if (*cell == '(' || *cell == '[' || text_is_one_of(cell, "|-|%|TS|") ||
        (!is_letter && csv_is_unit(cell) &&
         !text_is_one_of(cell, "|year|day|days|hour|minute|second|min|hr|yr|week|rad|")))
      return true;
    letters += is_letter;
    others += *cell && !is_letter && !strcasestr(cell, "yy") && !text_is_one_of(cell, "|utc|days|");
  }
  return others == 0 && letters > 0;
}

static bool is_unit_row(const csv_row *row) {
  return gives_units(row, NULL);
}

/* A rule under the names, or a logger's row of what it did with each reading. */
static bool is_filler_row(const csv_row *row) {
  for (int c = 0; c < row->count; c++)
    if (row->cells[c][strspn(row->cells[c], "-=_")] &&
        !text_is_one_of(row->cells[c], "|smp|avg|min|max|tot|std|wvc|tmx|tmn|smm|hst|etsz|"))
      return false;
  return !is_unit_row(row) || row->count == 1;
}

static bool is_data(const layout *table, const csv_row *row) {
  if (has_key(table, row))
    return true;
  bool is_blank = row->count > 1;
  for (int c = 0; c < row->count; c++)
    is_blank &= csv_is_blank(row->cells[c]);
  return (is_blank || (row->count > 1 && shared_values(table, row) > 0)) && !is_unit_row(row) &&
         !is_filler_row(row);
}

static bool is_set_off(const layout *table, int r) {
  return r > 0 && !has_key(table, &table->rows[r]) &&
         table->rows[r].line - table->rows[r - 1].line > table->line_step;
}

static bool is_notice(const layout *table, int r) {
  const csv_row *row = &table->rows[r];
  const char *label = csv_row_cell(row, table->key);
  if (has_key(table, row)) /* as in "Rows,31", after an empty line */
    return row->line - row[-1].line > table->line_step && csv_values_in(row) == 1 &&
           row->count < table->typical->count && !csv_is_value(row->cells[0]);
  label = *label ? label : row->cells[0];
  return is_set_off(table, r) || strpbrk(label, ":=") ||
         strchr(label, ' ') != strrchr(label, ' ') ||
         text_in_list("|mean|average|avg|total|sum|min|minimum|max|maximum|count|rows|std|median|"
                      "source|copyright|generated|exported|downloaded|",
                      label, strcspn(label, " ."));
}

/* Numbers without a key, above the data, are a header of depths or dates, or else a faulty row. */
static bool is_header_of_values(const layout *table, int r) {
  const csv_row *row = &table->rows[r];
  const bool lies_under_names =
      r > 0 && row[-1].count >= row->count && csv_values_in(&row[-1]) == 0 && !is_set_off(table, r);
  if (csv_values_in(row) == 0)
    return false;
  return !lies_under_names || has_date(row) != has_date(table->typical) ||
         (csv_values_in(row) >= 2 && csv_is_date(table->typical->cells[table->key]));
}

static void find_data(layout *table) {
  const csv_row *rows = table->rows;
  const int middle = (int)(table->typical - rows);
  while (!csv_is_value(table->typical->cells[table->key]))
    table->key++;
  table->line_step = middle > 0 ? rows[middle].line - rows[middle - 1].line : 1;
  for (table->end = middle + 1; table->end < table->count && is_data(table, &rows[table->end]) &&
                                !is_notice(table, table->end);)
    table->end++;
  int top = middle;
  while (top > 0 && !is_set_off(table, top) && is_data(table, &rows[top - 1]))
    top--;
  for (table->first = top; table->first < middle && !has_key(table, &rows[table->first]);)
    table->first++;
  while (table->first > top && !is_header_of_values(table, table->first - 1))
    table->first--;
}

static void take_names(layout *table, const csv_row *rows, int count) {
  int r = count - 1;
  table->units = NULL;
  for (; r > 0 && r > count - MOST_HEADER_ROWS; r--) {
    /* A row of units may stop short of the names. */
    const csv_row *above =
        &rows[r - 1 -
              (r > 1 && !table->units && is_unit_row(&rows[r - 1]) && is_filler_row(&rows[r]))];
    const bool has_names_above = above->count >= rows[r].count && above->count >= 2;
    if (!table->units && has_names_above && gives_units(&rows[r], &rows[r - 1]))
      table->units = &rows[r];
    else if (!is_filler_row(&rows[r]) || (!has_names_above && rows[r].count > 1))
      break;
  }
  table->names = r >= 0 && rows[r].count >= 2 ? &rows[r] : NULL;
}

/* NumPy and several agencies write the header itself as a comment. */
static void find_header(layout *table, char separator) {
  take_names(table, table->rows, table->first);
  if (table->names && table->names->count >= table->typical->count && separator != ' ')
    return;
  const int below = table->first > 0 ? table->rows[table->first - 1].line : 0;
  csv_row *last = NULL;
  int count = 0;
  for (int k = 0; k < table->comment_count; k++) {
    csv_row *row = &table->comments[k];
    const int mark = separator == ' ' && text_equal(row->cells[0], "#");
    /* A logger heads its row numbers with #, and its last columns, of events, are mostly empty. */
    const bool is_numbered =
        !mark && text_equal(row->cells[0], "#") && row->count > table->typical->count;
    if (row->line < below || row->line > table->rows[table->first].line ||
        (row->count - mark != table->typical->count && !is_numbered) ||
        (table->names && table->names->count == table->typical->count))
      continue;
    *row = (csv_row){row->line, row->count - mark, row->cells + mark};
    row->cells[0] += strspn(row->cells[0], "# ");
    if (has_key(table, row))
      continue;
    count = last == row - 1 ? count + 1 : 1;
    last = row;
  }
  if (last)
    take_names(table, last + 1 - count, count);
}

/* Rows like the data but apart from them must not be lost unnoticed. */
static talik_status check_the_rest(const layout *table, const char *source, talik_error *error) {
  const bool is_dated = csv_is_date(table->typical->cells[table->key]);
  for (int r = 0; r < table->count; r++) {
    const csv_row *row = &table->rows[r];
    if (r == table->first)
      r = table->end - 1;
    if (r >= table->first && r < table->end)
      continue;
    if (!has_key(table, row) || shared_values(table, row) < 2 ||
        csv_is_date(row->cells[table->key]) != is_dated)
      continue;
    const int start = r;
    while (r + 1 < table->count && r + 1 != table->first && has_key(table, &table->rows[r + 1]))
      r++;
    const csv_row *above = start > 0 ? row - 1 - (start > 1 && is_unit_row(row - 1)) : NULL;
    const bool has_other_names = above ? above->count >= row->count && csv_values_in(above) == 0 &&
                                             table->names &&
                                             strcasecmp(csv_row_cell(above, table->key),
                                                        csv_row_cell(table->names, table->key)) != 0
                                       : r == start;
    const bool is_before = r < table->first;
    if (has_other_names && table->names &&
        (is_before ? r - start < 2 || row->count != table->typical->count
                   : row->count != table->typical->count))
      continue;
    const csv_row *parting = &table->rows[is_before ? r + 1 : table->end];
    return FAIL_INPUT(
        error,
        "%s:%d: '%.40s' parts the rows from line %d from those from line %d. Keep one "
        "table to a file, and start a remark within it with #",
        source, parting->line, parting->cells[0], row->line, table->rows[table->first].line);
  }
  return TALIK_OK;
}

static void gather_remarks(const layout *table, text_buffer *all) {
  for (int r = -table->comment_count; r < table->count; r++) {
    const csv_row *row = r < 0 ? &table->comments[table->comment_count + r] : &table->rows[r];
    if ((r < table->first || r >= table->end) && row != table->names && row != table->units)
      csv_add_remark(all, row);
  }
}

static talik_status check_widths(const csv_table *sheet, const layout *table, talik_error *error) {
  int widest = 0, needed = table->typical->count;
  while (!csv_is_value(table->typical->cells[needed - 1]))
    needed--;
  for (int r = 0; r < sheet->row_count; r++)
    widest = sheet->rows[r].count > widest ? sheet->rows[r].count : widest;
  for (const csv_row *row = sheet->rows; row < sheet->rows + sheet->row_count; row++) {
    const bool is_shifted = sheet->separator == ' ' && sheet->column_count > 2 &&
                            (row->count < needed || widest < sheet->column_count);
    if (row->count > sheet->column_count || is_shifted)
      return FAIL_INPUT(error, "%s:%d: the row has %d cells but the table %d columns. %s",
                        sheet->source, row->line, row->count, sheet->column_count,
                        sheet->separator == ','
                            ? "If commas are decimal marks, separate the columns by semicolons"
                            : "Separate the columns by semicolons, and give each a name");
  }
  return TALIK_OK;
}

/* A table may stand to the right of empty columns. They still count in a column's number. */
static void skip_empty_columns(csv_table *sheet, const layout *table) {
  int empty = sheet->column_count;
  for (int r = table->names ? -1 : 0; r < sheet->row_count && empty > 0; r++)
    for (int c = 0; c < empty; c++)
      empty = *csv_row_cell(r < 0 ? table->names : &sheet->rows[r], c) ? c : empty;
  for (csv_row *row = sheet->rows; empty > 0 && row < sheet->rows + sheet->row_count; row++)
    *row = (csv_row){row->line, row->count - empty, row->cells + empty};
  sheet->skipped_columns = empty;
  sheet->column_count -= empty;
}

static talik_status read_headings(arena *memory, csv_table *sheet, const layout *table) {
  NEW(memory, sheet->headings, sheet->column_count);
  for (int c = 0, at = sheet->skipped_columns; c < sheet->column_count; c++, at++) {
    const char *name = table->names ? csv_row_cell(table->names, at) : "";
    const char *unit = table->units ? csv_row_cell(table->units, at) : "";
    sheet->headings[c] = csv_heading_of(memory, name, unit == name ? "" : unit); /* if merged */
  }
  for (int r = 0; sheet->merge_count && r < table->first; r++)
    if (&table->rows[r] == table->names)
      csv_apply_groups(memory, sheet, table->rows, r);
  return TALIK_OK;
}

talik_status csv_find_layout(arena *memory, csv_table *sheet, talik_error *error) {
  layout table = {.rows = sheet->rows, .count = sheet->row_count};
  text_buffer remarks = {.memory = memory};
  text_add(&remarks, "%s", sheet->remarks ? sheet->remarks : "");
  TRY(set_comments_apart(memory, &table));
  sheet->row_count = table.count;
  csv_set_remarks_apart(memory, sheet, &remarks);
  table.count = sheet->row_count;
  table.typical = typical_row(&table);
  if (!table.typical)
    return FAIL_INPUT(error, "%s: no rows with two numbers were found. Give a header, then rows%s",
                      sheet->source,
                      sheet->separator ? " with their columns between commas, semicolons or tabs"
                                       : " with a number in each cell");
  find_data(&table);
  find_header(&table, sheet->separator);
  TRY(check_the_rest(&table, sheet->source, error));
  gather_remarks(&table, &remarks);
  sheet->remarks = csv_words(memory, text_of(&remarks));
  sheet->rows += table.first;
  sheet->row_count = table.end - table.first;
  sheet->header_line = table.names ? table.names->line : 0;
  sheet->column_count = (table.names ? table.names : table.typical)->count;
  /* In a workbook, a note beside the table shifts no column. */
  for (int r = 0; !sheet->separator && r < sheet->row_count; r++)
    sheet->column_count =
        sheet->rows[r].count > sheet->column_count ? sheet->rows[r].count : sheet->column_count;
  TRY(check_widths(sheet, &table, error));
  skip_empty_columns(sheet, &table);
  return read_headings(memory, sheet, &table);
}
