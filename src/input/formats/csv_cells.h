/* What a table's cells look like, before it is known what they hold. */
#pragma once

#include "input/formats/csv_table.h"

/* Whether the cell looks like a number, a date or a time. */
bool csv_is_value(const char *cell);

/* Whether the cell is empty, or is a word for a missing value. */
bool csv_is_blank(const char *cell);

/* In any calendar. A plain number is none. */
bool csv_is_date(const char *cell);

int csv_values_in(const csv_row *row);

/* Whether any row has two values. */
bool csv_holds_numbers(const csv_table *sheet);

/* Adds the row's text, while the remarks are of a length that a person might write. */
void csv_add_remark(text_buffer *remarks, const csv_row *row);

talik_status csv_refuse_size(const csv_table *sheet, int line, talik_error *error);
