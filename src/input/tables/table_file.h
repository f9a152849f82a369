/* A CSV file or a workbook that a case names, with the keys beside it that say how to read it. A
 * number is used only when its quantity and its unit are known; otherwise the error names the key
 * that settles it.
 */
#pragma once

#include "input/formats/csv_columns.h"
#include "input/formats/csv_numbers.h"
#include "input/formats/reader.h"

typedef struct {
  reader *in;
  node *at;      /* the file's name, or a map of keys */
  arena *memory; /* until the file is closed */
  csv_table sheet;
  bool bridges_gaps, has_markers;
  double own_marker;
  text_buffer understood;
  talik_error *error;
} table_file;

/* Reads the file, and keeps the rows that `where` selects. Close it, whatever the status. */
talik_status table_file_open(reader *in, node *at, const char *path, table_file *file,
                             talik_error *error);

/* Records the failure, or what was understood. Returns whether all went well. */
bool table_file_close(table_file *file, talik_status status);

/* Takes the file's keys out of a map that has others too. */
void table_file_remove_keys(node *at);

/* Whether a single value, where a number could also stand, is the name of a table's file. */
bool names_table_file(const char *text);

const char *table_file_text(table_file *file, const char *key); /* or NULL */

/* The column that `key` chooses, or else the one that fits the role, or -1. Refuses two that fit.
 */
talik_status table_file_find(table_file *file, const csv_role *role, const char *key, int *column);

/* The column that the user has typed after `key`. */
talik_status table_file_named(table_file *file, const csv_role *role, const char *key,
                              const char *typed, int *column);

/* The refusal for a column that was not found. */
talik_status table_file_lacks(table_file *file, const csv_role *role, const char *key);

/* Finds two columns. In a table of just two, one may be left over, or both be taken in order. */
talik_status table_file_pair(table_file *file, const csv_role roles[2], const char *const keys[2],
                             int columns[2]);

/* Ends the table where these columns end, since others beside them may run on. A -1 is passed over.
 */
void table_file_end_with(table_file *file, const int *columns, int count);

/* The column's unit by its heading, or else by `key`; empty if neither gives one. Refuses the two
 * if they disagree, and a missing unit if the file's remarks speak of an unusual one. */
talik_status table_file_unit(table_file *file, int column, quantity kind, const char *key,
                             const char **unit);

/* The numbers of a column: NaN where it is empty, and CSV_MARKED for a marker. */
talik_status table_file_numbers(table_file *file, int column, quantity kind, const char *unit,
                                double **values);

/* The refusal for a value that is missing or impossible, with the remedy 'gaps: interpolate'. */
talik_status table_file_refuse_gap(table_file *file, int row, int column, double value);

/* Refuses rows of several sites or lines, which a column with one of the `names` tells apart. */
talik_status table_file_check_single(table_file *file, const char *names);

/* Adds a part to the statement of what was understood. */
void table_file_say(table_file *file, const char *format, ...) PRINTF_LIKE(2, 3);

/* Says "'Depth' as depth in m". */
void table_file_say_column(table_file *file, int column, const char *meaning, quantity kind,
                           const char *unit);

/* Says "6 rows, on lines 2 to 7". */
void table_file_say_rows(table_file *file, int count, int first_line, int last_line);
