/* The columns of a file of laboratory tests, and the statement of how they were understood. */
#pragma once

#include "input/formats/csv.h"

typedef struct {
  const csv_table *sheet;
  text_buffer understood; /* its arena also holds the numbers */
} test_columns;

/* A column's numbers in standard units, and NaN where it is empty. Refuses a marker, and a column
 * without a unit if the text around the table speaks of one. `has_unit` may be NULL. */
talik_status test_column_read(test_columns *file, int column, quantity kind, const char *meaning,
                              double **values, bool *has_unit, talik_error *error);

/* "tests.csv: 'T' as temperature in degC, by default, -8 to -1 degC; 4 rows, on lines 2 to 5" */
const char *test_columns_understood(const test_columns *file);
