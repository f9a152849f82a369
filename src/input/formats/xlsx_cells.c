#include "input/formats/xlsx_cells.h"

#include "input/formats/csv_cells.h"
#include "input/formats/decode.h"
#include "input/formats/file.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MERGES = 100000, BLOCK = 1 << 16 };

typedef enum { CELL_NUMBER, CELL_SHARED, CELL_FLAG, CELL_TEXT } cell_kind;

typedef struct {
  xlsx_book *book;
  csv_table *sheet; /* NULL while the shared strings are read */
  text_buffer value;
  char *block; /* texts are cut from blocks, since there may be millions */
  size_t room, text_total;
  long cell_total;
  int line, column, count, style;
  cell_kind kind;
  bool is_formula, is_phonetic;
  const char *cells[CSV_MOST_COLUMNS];
} cell_reader;

static const char *cell_name(const cell_reader *in) {
  char letters[8] = "";
  int at = COUNT_OF(letters) - 1;
  for (int rest = in->column + 1; rest > 0 && at > 0; rest = (rest - 1) / 26)
    letters[--at] = (char)('A' + (rest - 1) % 26);
  return text_format(in->book->package.memory, "%s%d", letters + at, in->line);
}

/* Reads "AB12" as column 27 and line 12. Returns its end, or NULL. */
static const char *scan_reference(const char *text, int *column, int *line) {
  const size_t letters = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
  const size_t digits = strspn(text + letters, "0123456789");
  if (letters < 1 || letters > 3 || digits < 1 || digits > 8)
    return NULL;
  *column = -1;
  for (size_t i = 0; i < letters; i++)
    *column = 26 * (*column + 1) + text[i] - 'A';
  *line = (int)strtol(text + letters, NULL, 10);
  return text + letters + digits;
}

/* Excel writes a control character as _x000D_. */
static void add_text(text_buffer *out, const char *text) {
  for (const char *mark; (mark = strstr(text, "_x00"));) {
    const bool is_control =
        (mark[4] == '0' || mark[4] == '1') && isxdigit((unsigned char)mark[5]) && mark[6] == '_';
    text_add_bytes(out, text, (size_t)(mark - text));
    text_add_bytes(out, is_control ? " " : "_", 1);
    text = mark + (is_control ? strlen("_x000D_") : 1);
  }
  text_add_bytes(out, text, strlen(text));
}

/* A lasting copy of the value, made plain and trimmed. */
static talik_status keep_value(cell_reader *in, const char **kept) {
  const size_t size = in->value.length + 1;
  if (size > in->room) {
    in->room = size > BLOCK ? size : BLOCK;
    NEW(in->book->package.memory, in->block, in->room);
  }
  char *text = in->block;
  memcpy(text, text_of(&in->value), size - 1);
  in->block += size;
  in->room -= size;
  text_make_plain(text);
  for (size_t end = strlen(text); end > 0 && isspace((unsigned char)text[end - 1]);)
    text[--end] = '\0';
  *kept = text + strspn(text, " \t\n");
  return TALIK_OK;
}

/* One string may stand in many cells, so the archive's size does not bound the table's. */
static talik_status count_in(cell_reader *in, int cells, const char *text) {
  in->cell_total += cells;
  in->text_total += strlen(text);
  if (in->column >= CSV_MOST_COLUMNS || in->cell_total > CSV_MOST_CELLS ||
      in->sheet->row_count == CSV_MOST_ROWS)
    return csv_refuse_size(in->sheet, in->line, in->book->package.error);
  if (in->text_total > LARGEST_TABLE_FILE)
    return FAIL_INPUT(in->book->package.error,
                      "%s:%d: the cells' text passes the limit of %d MB. Keep only the part that "
                      "is needed",
                      in->sheet->source, in->line, LARGEST_TABLE_FILE >> 20);
  return TALIK_OK;
}

static talik_status refuse_cell(const cell_reader *in, const char *fault) {
  const xlsx_package *package = &in->book->package;
  return xlsx_refuse_damage(package,
                            text_format(package->memory, "cell %s %s", cell_name(in), fault));
}

/* Programs that write formulas without working them out leave no value, or a 0. */
static talik_status check_calculated(const cell_reader *in, const char *value) {
  if (!in->is_formula || in->kind != CELL_NUMBER ||
      (*value && !(in->book->awaits_calculation && text_equal(value, "0"))))
    return TALIK_OK;
  return FAIL_INPUT(in->book->package.error,
                    "%s:%d: cell %s holds a formula that was never worked out. Open the workbook "
                    "in a spreadsheet, recalculate it, and save it",
                    in->sheet->source, in->line, cell_name(in));
}

static talik_status text_of_cell(cell_reader *in, const char **text) {
  const char *value = in->value.length ? in->value.data : "";
  double number;
  TRY(check_calculated(in, value));
  *text = "";
  if (!*value)
    return TALIK_OK;
  if (in->kind == CELL_FLAG) {
    *text = text_equal(value, "0") ? "FALSE" : "TRUE";
    return TALIK_OK;
  }
  if (in->kind == CELL_SHARED) {
    const int index = xml_index(value);
    if (index < 0 || index >= in->book->string_count)
      return refuse_cell(in, "names a text that is not there");
    *text = in->book->strings[index];
    return TALIK_OK;
  }
  if (in->kind == CELL_NUMBER && text_is_number(value, &number)) {
    in->value.length = 0;
    xlsx_add_number(&in->value, &in->book->styles, in->style, number);
  }
  return keep_value(in, text);
}

static talik_status end_cell(cell_reader *in) {
  const char *text;
  TRY(text_of_cell(in, &text));
  if (!*text)
    return TALIK_OK;
  if (in->column < in->count)
    return refuse_cell(in, "is out of order");
  TRY(count_in(in, in->column + 1 - in->count, text));
  while (in->count < in->column)
    in->cells[in->count++] = "";
  in->cells[in->count++] = text;
  return TALIK_OK;
}

static talik_status end_row(cell_reader *in) {
  arena *memory = in->book->package.memory;
  csv_table *sheet = in->sheet;
  csv_row row = {.line = in->line, .count = in->count};
  in->count = 0;
  if (row.count == 0)
    return TALIK_OK;
  if (sheet->row_count > 0 && row.line <= sheet->rows[sheet->row_count - 1].line)
    return refuse_cell(in, "is out of order");
  NEW(memory, row.cells, row.count);
  memcpy((void *)row.cells, (void *)in->cells, (size_t)row.count * sizeof *row.cells);
  APPEND(memory, sheet->rows, sheet->row_count, row);
  return TALIK_OK;
}

static talik_status begin_cell(cell_reader *in, const char **attributes) {
  const char *place = xml_attribute(attributes, "r"), *type = xml_attribute(attributes, "t");
  in->column++;
  if (*place && !scan_reference(place, &in->column, &in->line))
    return refuse_cell(in, "has no proper address");
  in->style = xml_index(xml_attribute(attributes, "s"));
  in->kind = !*type || text_equal(type, "n") ? CELL_NUMBER : CELL_TEXT;
  in->kind = text_equal(type, "s") ? CELL_SHARED : (text_equal(type, "b") ? CELL_FLAG : in->kind);
  in->is_formula = false;
  in->value.length = 0;
  return TALIK_OK;
}

static talik_status add_merge(cell_reader *in, const char *range) {
  csv_table *sheet = in->sheet;
  csv_merge merge;
  const char *colon = scan_reference(range, &merge.first_column, &merge.first_line);
  if (!colon || *colon != ':' || !scan_reference(colon + 1, &merge.last_column, &merge.last_line))
    return TALIK_OK; /* a single cell */
  if (sheet->merge_count == MOST_MERGES)
    return FAIL_INPUT(in->book->package.error,
                      "%s: the sheet passes the limit of %d merged ranges. Unmerge its cells",
                      sheet->source, MOST_MERGES);
  APPEND(in->book->package.memory, sheet->merges, sheet->merge_count, merge);
  return TALIK_OK;
}

static talik_status open_element(void *context, const char *name, const char **attributes) {
  cell_reader *in = context;
  in->is_phonetic |= text_equal(name, "rPh");
  in->is_formula |= text_equal(name, "f");
  if (text_equal(name, "si"))
    in->value.length = 0;
  if (!in->sheet)
    return TALIK_OK;
  if (text_equal(name, "row")) {
    const int line = xml_index(xml_attribute(attributes, "r"));
    in->line = line > 0 ? line : in->line + 1;
    in->column = -1;
  }
  if (text_equal(name, "mergeCell"))
    return add_merge(in, xml_attribute(attributes, "ref"));
  return text_equal(name, "c") ? begin_cell(in, attributes) : TALIK_OK;
}

static talik_status end_string(cell_reader *in) {
  xlsx_book *book = in->book;
  const char *text;
  if (book->string_count == CSV_MOST_CELLS)
    return FAIL_INPUT(book->package.error,
                      "%s: the workbook passes the limit of %d texts. Save the sheet as CSV",
                      book->package.source, CSV_MOST_CELLS);
  TRY(keep_value(in, &text));
  APPEND(book->package.memory, book->strings, book->string_count, text);
  return TALIK_OK;
}

static talik_status close_element(void *context, const char *name, const char *text) {
  cell_reader *in = context;
  in->is_phonetic &= !text_equal(name, "rPh");
  if (text_equal(name, "v") || (text_equal(name, "t") && !in->is_phonetic))
    add_text(&in->value, text);
  if (!in->sheet)
    return text_equal(name, "si") ? end_string(in) : TALIK_OK;
  if (text_equal(name, "c"))
    return end_cell(in);
  return text_equal(name, "row") ? end_row(in) : TALIK_OK;
}

static talik_status put_cell(cell_reader *in, csv_row *row, const char *text) {
  const bool grows = in->column >= row->count;
  const char **cells = row->cells;
  TRY(count_in(in, grows ? in->column + 1 : 1, text));
  if (grows) {
    NEW(in->book->package.memory, cells, in->column + 1);
    for (int c = 0; c < in->column; c++)
      cells[c] = c < row->count ? row->cells[c] : "";
    *row = (csv_row){row->line, in->column + 1, cells};
  }
  cells[in->column] = text;
  return TALIK_OK;
}

static talik_status repeat_downwards(cell_reader *in, const csv_merge *merge) {
  csv_table *sheet = in->sheet;
  int low = 0;
  for (int high = sheet->row_count; low < high;) {
    const int middle = (low + high) / 2;
    if (sheet->rows[middle].line < merge->first_line)
      low = middle + 1;
    else
      high = middle;
  }
  if (low == sheet->row_count || sheet->rows[low].line != merge->first_line)
    return TALIK_OK;
  const char *text = csv_cell(sheet, low, merge->first_column);
  in->column = merge->first_column;
  for (int r = low + 1; *text && r < sheet->row_count && sheet->rows[r].line <= merge->last_line;
       r++)
    TRY(put_cell(in, &sheet->rows[r], text));
  return TALIK_OK;
}

talik_status xlsx_strings_read(xlsx_book *book, const char *part) {
  cell_reader in = {.book = book, .value = {.memory = book->package.memory}};
  return xlsx_package_read(&book->package, part, (xml_listener){open_element, close_element, &in});
}

talik_status xlsx_cells_read(xlsx_book *book, const char *part, csv_table *sheet) {
  cell_reader in = {.book = book, .sheet = sheet, .value = {.memory = book->package.memory}};
  TRY(xlsx_package_read(&book->package, part, (xml_listener){open_element, close_element, &in}));
  for (int m = 0; m < sheet->merge_count; m++)
    TRY(repeat_downwards(&in, &sheet->merges[m]));
  return TALIK_OK;
}
