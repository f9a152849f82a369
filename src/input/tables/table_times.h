/* When each row of a table was measured. */
#pragma once

#include "input/tables/table_calendar.h"

#define YEAR_NAMES "|year|yr|yyyy|yy|jahr|année|annee|an|año|ano|anno|år|vuosi|год|"
/* Of columns that tell one record in time from another. */
#define RECORD_NAMES                                                                               \
  "|station|stations|stn|site|location|name|city|element|parameter|variable|sensor|id|"

/* Reads one column of dates, perhaps with another of times; or year, month and day; or year and day
 * of the year; or a count of days; or, if it `takes_years`, years alone. */
talik_status table_file_times(table_file *file, bool takes_years, table_times *times);

/* The dates that head a table's columns, and NaN for its other headings. */
talik_status table_file_heading_dates(table_file *file, double **days, int *count);
