/* A column's numbers, in standard units. */
#pragma once

#include "input/formats/csv.h"

/* A cell that is empty, or has a word for that, gives NaN. A number such as -9999 that marks a
 * missing value gives this. */
#define CSV_MARKED INFINITY

typedef struct {
  quantity kind;
  const char *unit;  /* of plain numbers; may be empty */
  bool has_markers;  /* look for the usual ones */
  double own_marker; /* or NaN */
} csv_reading;

talik_status csv_read_numbers(arena *memory, const csv_table *sheet, int column,
                              const csv_reading *how, double **values, talik_error *error);

/* The same, but a marker is refused. */
talik_status csv_numbers(arena *memory, const csv_table *sheet, int column, quantity kind,
                         const char *unit, double **values, talik_error *error);
