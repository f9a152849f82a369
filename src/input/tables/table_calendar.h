/* From a table's dates, which may be in a climate model's calendar, to days of the real one. */
#pragma once

#include "base/calendar.h"
#include "input/tables/table_file.h"

typedef struct {
  double *days; /* [row] calendar days, or else a count of days; NULL if the table has no time */
  double *own_days;       /* [row] a count in the table's own calendar, by which gaps show */
  calendar_stamp *stamps; /* [row] if it is dated. With a month of 0, the day is that of the year */
  bool is_dated;
  int column; /* of the date, the year or the count */
} table_times;

/* Takes the calendar from the key, or else from the stamps. Sets the days, and every stamp's month.
 */
talik_status table_calendar_apply(table_file *file, table_times *times);
