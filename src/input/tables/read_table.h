/* Pairs of numbers, inline or from a CSV file:
 *
 *   [[x, y], ...]    file.csv    {table: [[x, y], ...], unit: U}    {file: F, column: C, unit: U}
 *
 * The unit is that of y, and of x too if both are of one kind. */
#pragma once

#include "input/tables/table_temperatures.h"

typedef struct {
  quantity kinds[2];
  const char *columns[2]; /* their names in a CSV header, each between bars */
  bool skips_gaps;        /* a row without its second number is passed over, not refused */
} table_form;

/* The file that the node names, or NULL if its rows are typed. */
const char *read_table_path(reader *in, node *at);

/* Keeps the order of the rows, and leaves the node as it is. Gives no rows after a problem. */
table read_typed_rows(reader *in, node *at, const table_form *form);

/* Sorts the rows, and refuses two values at one x. The node is rewritten inline and in standard
 * units, so the resolved case needs no other file. */
table read_function(reader *in, node *at, const table_form *form);

/* Makes the node, which may be NULL, a list of these rows. */
void write_rows(arena *memory, node *at, const table *rows);
