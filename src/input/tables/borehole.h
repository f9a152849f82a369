/* A borehole's temperatures from a CSV file: one row a reading, one row a date, or one row a depth.
 */
#pragma once

#include "input/tables/table_file.h"

typedef struct {
  double day;         /* of the calendar; NaN if the file has no dates */
  double depth;       /* below the ground */
  double temperature; /* NaN if the cell is empty, and CSV_MARKED if it is impossible */
  int row, column;    /* of its cell */
} borehole_reading;

typedef struct {
  int count;
  borehole_reading *readings; /* in the file's memory and order */
  bool is_dated;
} borehole_record;

/* All of the file's readings. One reading at each depth is one profile, so its dates are read only
 * if they are needed. */
talik_status borehole_read(table_file *file, bool needs_dates, borehole_record *record);
