/* Points with their pore pressures, pressure heads or total heads, from a file. */
#pragma once

#include "input/tables/table_file.h"

typedef enum { GIVES_PRESSURE, GIVES_PRESSURE_HEAD, GIVES_TOTAL_HEAD } piezometer_kind;

typedef struct {
  piezometer_kind kind; /* a pressure, unless the key `head` or the file says otherwise */
  int count;
  double (*rows)[3]; /* x, y, and the reading in kPa or m */
  int *lines;        /* of each in the file; NULL for typed points */
  const char *source;
} piezometer_readings;

/* The rows last as long as the case. */
talik_status piezometer_file_read(table_file *file, piezometer_readings *found);
