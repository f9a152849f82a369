/* A record of weather from a CSV file or a workbook. */
#pragma once

#include "input/tables/table_temperatures.h"

typedef struct {
  csv_role role;
  const char *column_key, *unit_key;
  temperature_setting setting; /* SETTING_AIR for snow too, which is also weather */
  value_range possible;
} series_form;

/* The values against days from `start`, a calendar day, which a dated record sets if it is NaN. No
 * rows after a problem. The file's keys stay in the map. */
table read_series_file(reader *in, node *at, const series_form *form, double *start);
