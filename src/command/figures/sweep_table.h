/* A sweep's folder, as its summary.csv describes it. */
#pragma once

#include "input/formats/proved_range.h"

typedef struct {
  const char *folder, *source;
  int column_count, key_count, row_count; /* the varied keys come first */
  const char **names;                     /* [column_count] */
  const char ***rows;                     /* [row_count][column_count] */
} sweep_table;

bool is_folder(const char *path);

talik_status sweep_table_read(arena *memory, const char *folder, sweep_table *table,
                              talik_error *error);

/* -1 if there is none of that name. */
int sweep_table_column(const sweep_table *table, const char *name);
/* The column of a varied key, or a failure that lists them. */
talik_status sweep_table_key(arena *memory, const sweep_table *table, const char *name, int *column,
                             talik_error *error);
/* Empty if there is no such column. */
const char *sweep_table_cell(const sweep_table *table, int row, const char *name);
const char *sweep_table_outcome(const sweep_table *table, int row);
/* NaN unless the cell is a number. */
double sweep_table_number(const sweep_table *table, int row, int column);
/* The bounds of a point's main output, which is in `main_column`. */
proved_range sweep_table_range(const sweep_table *table, int row, int main_column);
/* Whether some point has a bound. */
bool sweep_table_has_bounds(const sweep_table *table);
/* Whether the column is a result with a number in some row. */
bool sweep_table_is_output(const sweep_table *table, int column);

/* Keeps the rows in which a varied key has one of the values between commas. */
talik_status sweep_table_keep(arena *memory, sweep_table *table, const char *key,
                              const char *values, talik_error *error);

/* Whether the rows differ in a column. */
bool sweep_table_varies(const sweep_table *table, int column);
/* Such as "temperature −2 °C, beiyin-clay", from the keys that vary, but for the column `except`.
 */
const char *sweep_table_label(arena *memory, const sweep_table *table, int row, int except);

/* NULL for a point that has no result. */
const char *sweep_table_path(arena *memory, const sweep_table *table, int row);
talik_status sweep_table_load(arena *memory, const sweep_table *table, int row, bool with_arrays,
                              talik_result **result, talik_error *error);

/* What the points have in common, taken from the first result that can be read. One with a plain
 * answer is preferred, since it has the most to show. */
typedef struct {
  const char *title;
  int main_column;      /* -1 if that is not known */
  int row;              /* of that result; -1 if there is none */
  talik_result *result; /* without its arrays */
} sweep_facts;

sweep_facts sweep_table_facts(arena *memory, const sweep_table *table);
