/* A record of weather from a CSV file or a workbook. */
#pragma once

#include "input/tables/read_table.h"
#include "input/tables/table_temperatures.h"

typedef struct {
  csv_role role;
  const char *column_key, *unit_key;
  temperature_setting setting; /* SETTING_AIR for snow too, which is also weather */
  value_range possible;
} series_form;

/* The values against days from `start`, a calendar day, which a dated record sets if it is NaN. No
 * rows after a problem. In the map, `series` and `series_start` take the place of the file's keys.
 */
table read_series_file(reader *in, node *at, const series_form *form, double *start);

/* The `rows` of the map's `series`, which may be NULL. With a `series_start` they keep their dates.
 */
table read_series_typed(reader *in, node *at, node *rows, const table_form *form, double *start);
