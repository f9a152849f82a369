/* The depths of a borehole's sensors, from the headings of their columns. */
#pragma once

#include "input/tables/table_file.h"

/* Sets each sensor's place in its heading's own unit, and NaN for the other columns. Returns how
 * many there are. */
int sensors_find(table_file *file, double *places);

/* Gives the places the signs of their headings, makes the length in "50 (cm)" the place's unit, and
 * warns of columns that may be misjudged. Refuses those of several boreholes. */
talik_status sensors_finish(table_file *file, double *places);

/* From the key `depths`. Sets NaN for the columns that it does not list. */
talik_status sensors_read_listed(table_file *file, const node *listed, int date_column,
                                 double *depths);

/* Whether a heading's or a cell's words put the sensor above the ground. */
bool sensor_is_in_air(const char *words);
