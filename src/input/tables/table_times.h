/* When each row of a table was measured. */
#pragma once

#include "base/calendar.h"
#include "input/tables/table_file.h"

typedef struct {
  double *days; /* [row] calendar days, or else a count of days; NULL if the table has no time */
  bool is_dated;
  int column; /* of the date, the year or the count */
} table_times;

/* Reads one column of dates, perhaps with another of times; or year, month and day; or year and day
 * of the year; or a count of days. */
talik_status table_file_times(table_file *file, table_times *times);

/* The dates that head a table's columns, and NaN for its other headings. */
talik_status table_file_heading_dates(table_file *file, double **days, int *count);
