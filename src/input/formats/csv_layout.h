/* Where in a file its table lies: below titles, metadata and a logger's lines, above any notice. */
#pragma once

#include "input/formats/csv_table.h"

/* Narrows all of a file's rows to those of its data, and reads their headings. */
talik_status csv_find_layout(arena *memory, csv_table *sheet, talik_error *error);

/* Whether the cell looks like a number, a date or a time. */
bool csv_is_value(const char *cell);

/* Whether the cell is empty, or is a word for a missing value. */
bool csv_is_blank(const char *cell);
