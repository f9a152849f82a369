#include "input/formats/csv_remarks.h"

#include "input/formats/csv_cells.h"

#include <string.h>

enum { MOST_IN_A_RUN = 20, MOST_QUOTED = 3 };

static int date_column(const csv_row *row) {
  for (int c = 0; c < row->count; c++)
    if (csv_is_date(row->cells[c]))
      return c;
  return -1;
}

/* Commas may have cut it into cells. A row of units has brackets in each. */
static bool is_bracketed(const csv_row *row) {
  const char *last = row->cells[row->count - 1];
  return strchr("([<", *row->cells[0]) && *row->cells[0] && strchr(")]>", last[strlen(last) - 1]) &&
         (row->count == 1 ? strchr(last, ' ') != NULL : !strpbrk(row->cells[0], ")]>"));
}

/* Words in place of a row, or of its readings. A row of words as wide as the data is a header. */
static bool is_remark(const csv_row *row, const csv_row *data) {
  int words = 0, last = 0;
  if (is_bracketed(row))
    return true;
  for (int c = 0; c < row->count; c++)
    if (!csv_is_value(row->cells[c]) && !csv_is_blank(row->cells[c])) {
      words++;
      last = c;
    }
  if (csv_values_in(row) == 0)
    return words == 1 || (words > 1 && words < csv_values_in(data));
  return words == 1 && last == row->count - 1 && strchr(row->cells[last], ' ') &&
         csv_is_value(csv_row_cell(data, last)) && date_column(row) >= 0;
}

/* The time of day may have the column after the date. */
static bool is_same_moment(const csv_row *a, const csv_row *b, int column) {
  const char *clock = csv_row_cell(a, column + 1);
  return text_equal(csv_row_cell(a, column), csv_row_cell(b, column)) &&
         (!strchr(clock, ':') || text_equal(clock, csv_row_cell(b, column + 1)));
}

/* How many rows from `r` on are remarks. The time must go on across them: if it stands still or
 * starts anew, they may head another borehole's readings. */
static int run_of_remarks(const csv_table *sheet, int r, const csv_row *before,
                          const csv_row *first) {
  int end = r;
  while (end < sheet->row_count && end - r < MOST_IN_A_RUN && is_remark(&sheet->rows[end], before))
    end++;
  const int column = end > r && end < sheet->row_count ? date_column(before) : -1;
  if (column < 0 || date_column(&sheet->rows[end]) != column ||
      !is_remark(&sheet->rows[end - 1], &sheet->rows[end]))
    return 0;
  const csv_row *next = &sheet->rows[end];
  return is_same_moment(next, before, column) || is_same_moment(next, first, column) ? 0 : end - r;
}

void csv_set_remarks_apart(arena *memory, csv_table *sheet, text_buffer *remarks) {
  text_buffer quoted = {.memory = memory};
  csv_row *rows = sheet->rows;
  const csv_row *first = NULL;
  int kept = 0, count = 0;
  for (int r = 0, run = 0; r < sheet->row_count; r++) {
    if (run == 0 && first)
      run = run_of_remarks(sheet, r, &rows[kept - 1], first);
    else if (run == 0 && kept > 0 && r + 1 < sheet->row_count) /* right below the header */
      run = is_bracketed(&rows[r]) && rows[kept - 1].count > rows[r].count &&
            date_column(&rows[r + 1]) >= 0;
    if (run == 0) {
      if (!first && csv_values_in(&rows[r]) >= 2 && date_column(&rows[r]) >= 0)
        first = &rows[kept];
      rows[kept++] = rows[r];
      continue;
    }
    text_buffer one = {.memory = memory};
    csv_add_remark(remarks, &rows[r]);
    if (count++ < MOST_QUOTED) {
      csv_add_remark(&one, &rows[r]);
      text_add(&quoted, "%s'%.60s' on line %d", quoted.length ? ", " : "",
               text_trimmed(memory, text_of(&one), one.length), rows[r].line);
    }
    run--;
  }
  sheet->row_count = kept;
  if (count > 0)
    sheet->caution = text_format(
        memory,
        "%s: %d remark%s between the rows passed over: %s%s. Check that the sensors and their "
        "units are the same on both sides, and start such a line with # to accept it",
        sheet->source, count, count > 1 ? "s" : "", text_valid(memory, text_of(&quoted)),
        count > MOST_QUOTED ? " and more" : "");
}
