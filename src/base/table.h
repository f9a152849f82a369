/* A piecewise linear function. */
#pragma once

typedef struct {
  int count;
  double (*rows)[2]; /* [count] x and y, x rising */
} table;

/* Holds the end values outside the table. */
double table_at(const table *function, double x);

/* Continues the end pieces outside the table. */
double table_extrapolated(const table *function, double x);

void table_sort(table *function);
