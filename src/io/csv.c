#include "io/csv.h"

#include "base/calendar.h"
#include "io/decode.h"

#include <ctype.h>
#include <string.h>

enum { MOST_COLUMNS = 1000, MOST_CELLS = 5000000 };

/* Lines with digits vote. A semicolon or a tab outranks a comma, which may be a decimal mark. */
static char separator_of(const char *text) {
  if (strncmp(text, "sep=", 4) == 0 && text[4])
    return text[4];
  int votes[4] = {0};
  static const char candidates[] = ";\t,|";
  for (const char *line = text; *line; line += *line == '\n') {
    const size_t length = strcspn(line, "\n");
    const char *first = line + strspn(line, " \t");
    for (int k = 0; strcspn(line, "0123456789") < length && k < 4; k++) {
      const char *found = memchr(line, candidates[k], length);
      if (found && (k != 1 || (found > first && strspn(found, " \t") < strcspn(found, "\n")))) {
        votes[k]++;
        break;
      }
    }
    line += length;
  }
  int best = 0;
  for (int k = 1; k < 4; k++)
    best = votes[k] > votes[best] ? k : best;
  return (char)(votes[best] ? candidates[best] : ' ');
}

/* Cuts the next cell out of the text, in place. Returns the character that ended it. */
static char take_cell(char **cursor, char separator, int *line, const char **cell) {
  char *at = *cursor;
  while ((*at == ' ' || *at == '\t') && (*at != separator || separator == ' '))
    at++;
  char *out = at, *start = at;
  bool quoted = *at == '"';
  for (at += quoted; *at && (quoted || (*at != separator && *at != '\n')); at++) {
    if (quoted && *at == '"' && at[1] != '"') {
      quoted = false;
      continue;
    }
    at += quoted && *at == '"';
    *line += *at == '\n';
    *out++ = *at;
  }
  const char ending = *at;
  while (out > start && isspace((unsigned char)out[-1]))
    out--;
  *out = '\0';
  *cell = start + strspn(start, " ");
  *cursor = at + (ending != '\0');
  return ending;
}

static talik_status split_rows(arena *memory, char *text, csv_table *sheet, talik_error *error) {
  int cells = 0;
  for (int line = 1; *text; line++) {
    csv_row row = {.line = line};
    const char *found[MOST_COLUMNS];
    int count = 0;
    for (char ending = sheet->separator; ending == sheet->separator; count++) {
      if (count == MOST_COLUMNS || ++cells > MOST_CELLS)
        return FAIL_INPUT(error, "%s:%d: the table passes the limit of %d columns or %d cells",
                          sheet->source, line, MOST_COLUMNS, MOST_CELLS);
      ending = take_cell(&text, sheet->separator, &line, &found[count]);
      row.count = *found[count] ? count + 1 : row.count;
    }
    if (row.count == 0)
      continue;
    NEW(memory, row.cells, row.count);
    memcpy((void *)row.cells, (void *)found, (size_t)row.count * sizeof *found);
    APPEND(memory, sheet->rows, sheet->row_count, row);
  }
  return TALIK_OK;
}

static bool starts_with_number(const char *cell) {
  return isdigit((unsigned char)cell[strspn(cell, "+-.,(")]);
}

/* Dates count as numbers. */
static int numbers_in(const csv_row *row) {
  int numbers = 0;
  for (int c = 0; c < row->count; c++)
    numbers += starts_with_number(row->cells[c]) || calendar_starts_with_month(row->cells[c]);
  return numbers;
}

/* A spreadsheet's "#N/A" or "#DIV/0!" is a value, though a bad one. */
static bool is_comment(const csv_row *row) {
  const char *first = row->cells[0];
  return *first == '#' && !text_equal(first, "#N/A") &&
         (strchr(first, ' ') || !strpbrk(first, "!?"));
}

static void drop_comments(csv_table *sheet) {
  int kept = 0, first = 0;
  while (first < sheet->row_count && is_comment(&sheet->rows[first]))
    first++;
  /* NumPy writes the header itself as a comment. */
  if (first > 0 && first < sheet->row_count && numbers_in(&sheet->rows[first]) >= 2 &&
      sheet->rows[first - 1].count == sheet->rows[first].count)
    sheet->rows[first - 1].cells[0] += strspn(sheet->rows[first - 1].cells[0], "# ");
  for (int r = 0; r < sheet->row_count; r++)
    if (!is_comment(&sheet->rows[r]))
      sheet->rows[kept++] = sheet->rows[r];
  sheet->row_count = kept;
}

static bool is_unit_row(const csv_row *row) {
  static const char *const units[] = {"m",   "ft",  "cm",  "mm",   "°C",   "°F",
                                      "kPa", "MPa", "psi", "degC", "degF", "deg"};
  for (int c = 0; c < row->count; c++)
    for (int u = 0; u < COUNT_OF(units); u++)
      if (strcasecmp(row->cells[c], units[u]) == 0 || text_equal(row->cells[c], "-") ||
          *row->cells[c] == '(' || *row->cells[c] == '[')
        return true;
  return false;
}

/* "Depth (m)", "Depth [m]", "Depth, m" and "depth_m" */
static csv_heading heading_of(arena *memory, const char *cell) {
  static const char *const suffixes[][2] = {
      {"_m", "m"},       {"_ft", "ft"},   {"_cm", "cm"},   {"_mm", "mm"},
      {"_c", "degC"},    {"_f", "degF"},  {"_k", "K"},     {"_degc", "degC"},
      {"_degf", "degF"}, {"_°c", "degC"}, {"_°f", "degF"}, {"_kpa", "kPa"},
      {"_mpa", "MPa"},   {"_psi", "psi"}, {"_deg", "deg"}, {"_kn_m3", "kN/m3"}};
  const size_t length = strcspn(cell, "([,/");
  const char *unit = cell + length + (cell[length] != '\0');
  csv_heading heading = {.unit = text_trimmed(memory, unit, strcspn(unit, ")]"))};
  text_buffer name = {.memory = memory};
  for (const char *at = text_trimmed(memory, cell, length); *at; at++) {
    const char letter = (char)(strchr(" -\n", *at) ? '_' : tolower((unsigned char)*at));
    if (*at != '.' && *at != '*' && (letter != '_' || !text_ends_with(text_of(&name), "_")))
      text_add_bytes(&name, &letter, 1);
  }
  for (int s = 0; s < COUNT_OF(suffixes) && !*heading.unit; s++)
    if (name.data && text_ends_with(name.data, suffixes[s][0])) {
      name.data[name.length - strlen(suffixes[s][0])] = '\0';
      heading.unit = suffixes[s][1];
    }
  heading.name = text_of(&name);
  return heading;
}

/* The header is the last row of names above the data, perhaps with a row of units below it. */
static talik_status take_header(arena *memory, csv_table *sheet, talik_error *error) {
  int first = 0;
  while (first < sheet->row_count && numbers_in(&sheet->rows[first]) < 2)
    first++;
  if (!sheet->rows || first == sheet->row_count)
    return FAIL_INPUT(
        error,
        "%s: no rows with two numbers were found. Give a header, then rows with their "
        "columns between commas, semicolons or tabs",
        sheet->source);
  /* A first row with a gap or a slip in it is data all the same. */
  while (first > 1 && numbers_in(&sheet->rows[first - 1]) > 0 && sheet->rows[first - 2].count >= 2)
    first--;
  const csv_row *header = first > 0 ? &sheet->rows[first - 1] : NULL, *units = NULL;
  if (first > 1 && is_unit_row(header) && header[-1].count >= header->count)
    units = header--;
  if (header && header->count < 2)
    header = NULL;
  sheet->rows += first;
  sheet->row_count -= first;
  sheet->header_line = header ? header->line : 0;
  sheet->column_count = header ? header->count : sheet->rows[0].count;
  NEW(memory, sheet->headings, sheet->column_count);
  for (int c = 0; c < sheet->column_count; c++) {
    sheet->headings[c] = heading_of(memory, header ? header->cells[c] : "");
    const char *unit = units && c < units->count ? units->cells[c] : "";
    unit += strspn(unit, "([");
    if (*unit && !text_equal(unit, "-"))
      sheet->headings[c].unit = text_trimmed(memory, unit, strcspn(unit, ")]"));
  }
  return TALIK_OK;
}

talik_status csv_parse(arena *memory, const char *source, const char *text, csv_table *parsed,
                       talik_error *error) {
  char *copy;
  NEW(memory, copy, strlen(text) + 1);
  memcpy(copy, text, strlen(text) + 1);
  *parsed = (csv_table){.source = source, .separator = separator_of(text)};
  TRY(split_rows(memory, copy, parsed, error));
  drop_comments(parsed);
  TRY(take_header(memory, parsed, error));
  for (int r = 0; r < parsed->row_count; r++) {
    const csv_row *row = &parsed->rows[r];
    if (row->count > parsed->column_count)
      return FAIL_INPUT(error,
                        "%s:%d: the row has %d cells but the table %d columns. If commas are "
                        "decimal marks, separate the columns by semicolons",
                        source, row->line, row->count, parsed->column_count);
    for (int c = 0; c < row->count; c++)
      parsed->has_decimal_commas |= starts_with_number(row->cells[c]) && strchr(row->cells[c], ',');
  }
  return TALIK_OK;
}

talik_status csv_read(arena *memory, const char *path, csv_table *parsed, talik_error *error) {
  const char *text;
  TRY(text_file_read(memory, path, &text, error));
  return csv_parse(memory, path, text, parsed, error);
}

void csv_add_cell(text_buffer *out, const char *text, bool is_first) {
  double number;
  const char *after = text_scan_number(text, &number);
  /* "-2" and "-2 degC" are values; "-2+3" and "=A1" would be run. */
  const bool is_formula =
      *text && strchr("=+-@\t\r", *text) && (after == text || strpbrk(after, "=+-*(!|&"));
  const bool needs_quotes = strpbrk(text, ",;\"\n\r") != NULL;
  text_add(out, "%s%s%s", is_first ? "" : ",", needs_quotes ? "\"" : "", is_formula ? "'" : "");
  for (const char *at = text; *at; at++)
    text_add_bytes(out, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
  text_add(out, "%s", needs_quotes ? "\"" : "");
}
