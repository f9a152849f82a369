/* A quantity over the mesh: smooth within a material, and free to jump between two. */
#pragma once

#include "command/figures/catalogue.h"
#include "command/figures/section.h"

typedef double element_values[Q8_NODES];

typedef struct {
  element_values *values;        /* [element] */
  element_values *components[2]; /* likewise, of a vector; else NULL */
  const double *vector;          /* [2 * node]; likewise */
  const char *unit;
  bool *is_sliver; /* [element] too thin to be seen, and with one value; may be NULL */
} field;

talik_status field_of(arena *memory, const section *ground, const view *shown, field *quantity);

typedef struct {
  double low, high;
  double usual_high; /* leaves out the peaks at corners */
} value_range;

/* Over the elements that reach into `window`. */
value_range field_range(const mesh *grid, const field *quantity, extent window);

bool element_is_in(const mesh *grid, int element, extent window);
