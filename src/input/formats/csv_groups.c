#include "input/formats/csv_groups.h"

enum { MOST_LEVELS = 3 };

static bool is_across(const csv_merge *merge, const csv_row *row) {
  return merge->last_column > merge->first_column && merge->first_line <= row->line &&
         row->line <= merge->last_line;
}

/* A title stands alone in its row, from the table's left edge. */
static bool holds_groups(const csv_table *sheet, const csv_row *row) {
  if (row->count <= sheet->skipped_columns + 1)
    return false;
  for (int m = 0; m < sheet->merge_count; m++)
    if (is_across(&sheet->merges[m], row))
      return true;
  return false;
}

/* A group gives a column the unit and the depth that its own heading lacks. Its name joins the
 * column's only if it tells the quantity, as "Snow" does above "Depth", and "Site 3" does not. */
static void join(arena *memory, csv_heading *own, const char *text) {
  const csv_heading group = csv_heading_of(memory, text, "");
  const bool is_place = own->is_number && units_is_spelling(group.unit, QUANTITY_LENGTH);
  const bool is_unit = csv_is_unit(own->text) && !text_is_one_of(own->text, "|y|d|h|s|a|");
  const bool has_name = *own->name && !own->is_number && !is_unit;
  if (!*own->text) {
    *own = group;
    return;
  }
  if (is_unit && !*own->unit) {
    *own = csv_heading_of(memory, text, own->own_text);
    return;
  }
  own->text = text_format(memory, "%s / %s", group.text, own->text);
  own->words = text_format(memory, "%s%s", group.words, own->words);
  own->aside =
      text_format(memory, "%s%s%s", own->aside, group.aside, csv_words(memory, group.name));
  if (csv_has_word(group.name, csv_quantity_words) || !has_name)
    own->name = text_format(memory, "%s_%s", group.name, own->name);
  if (is_place && !*own->position_unit) {
    own->position_unit = group.unit;
  } else if (!is_place && !*own->unit) {
    own->unit = group.unit;
    own->is_unit_unsure = group.is_unit_unsure;
  }
  if (isnan(own->position) && !isnan(group.position)) {
    own->position = group.position;
    own->position_unit = group.position_unit;
    own->sign = group.sign;
  }
}

void csv_apply_groups(arena *memory, csv_table *sheet, const csv_row *above, int count) {
  int line = sheet->header_line;
  for (int r = count - 1; r >= 0 && r >= count - MOST_LEVELS; line = above[r--].line) {
    const csv_row *row = &above[r];
    if (row->line != line - 1 || !holds_groups(sheet, row))
      return;
    const char *texts[CSV_MOST_COLUMNS];
    for (int c = 0; c < CSV_MOST_COLUMNS; c++)
      texts[c] = csv_row_cell(row, c);
    for (const csv_merge *merge = sheet->merges; merge < sheet->merges + sheet->merge_count;
         merge++)
      for (int c = merge->first_column + 1;
           is_across(merge, row) && c <= merge->last_column && c < CSV_MOST_COLUMNS; c++)
        texts[c] = texts[merge->first_column];
    /* A cell that is merged downwards has been seen in the row below. */
    for (int c = 0, at = sheet->skipped_columns; c < sheet->column_count; c++, at++)
      if (*texts[at] && texts[at] != csv_row_cell(row + 1, at))
        join(memory, &sheet->headings[c], texts[at]);
  }
}
