/* Headings that a workbook merges over several columns. */
#pragma once

#include "input/formats/csv_table.h"

/* Joins the headings of the `count` rows above the header to those below them. A title is none. */
void csv_apply_groups(arena *memory, csv_table *sheet, const csv_row *above, int count);
