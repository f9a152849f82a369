/* What a table says of a column's unit outside that column's heading. */
#pragma once

#include "input/formats/csv.h"

/* The unit of that kind in a column of units, such as a logger's "Date,Unit,Value", or "". Refuses
 * one that changes from row to row. */
talik_status csv_unit_beside(const csv_table *sheet, int column, quantity kind, const char **unit,
                             talik_error *error);

/* What follows the column's first number, as in "3 ft", or "". */
const char *csv_unit_in_cells(const csv_table *sheet, int column);

/* A unit of that kind, other than the default, that the text around the table names; or NULL. */
const char *csv_unit_in_remarks(const csv_table *sheet, quantity kind);

/* Whether a heading has a unit that goes with °F and feet. */
bool csv_has_us_units(const csv_table *sheet);
