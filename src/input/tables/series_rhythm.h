/* Whether a record's rows are readings, or means of months or of years, and the curve they give. */
#pragma once

#include "input/tables/table_calendar.h"

typedef enum { RHYTHM_READINGS, RHYTHM_MONTHS, RHYTHM_YEARS } rhythm_kind;

typedef struct {
  table_file *file;
  table_times *times;
  int count;
  const int *rows; /* those that are used, in the order of time */
  bool is_weather, is_temperature;
  bool is_in_celsius; /* the file's column is */
  rhythm_kind kind;
} series_rhythm;

/* Finds the kind. Monthly means are moved to the middles of their months, wherever they were dated.
 * Refuses weather that is too sparse to have seasons, unless the case says what to do. */
talik_status rhythm_find(series_rhythm *rhythm);

/* What a row's value stands against: its day, its month or its year. */
double rhythm_place(const series_rhythm *rhythm, int row);

/* Turns values against those places into values against the day, in the reader's memory. */
talik_status rhythm_curve(const series_rhythm *rhythm, table *series);
