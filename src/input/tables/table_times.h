/* When each row of a table was measured. */
#pragma once

#include "input/tables/table_calendar.h"

/* Reads one column of dates, perhaps with another of times; or year, month and day; or year and day
 * of the year; or a count of days; or, if it `takes_years`, years alone. */
talik_status table_file_times(table_file *file, bool takes_years, table_times *times);

/* The dates that head a table's columns, and NaN for its other headings. */
talik_status table_file_heading_dates(table_file *file, double **days, int *count);
