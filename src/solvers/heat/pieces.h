/* Rising piecewise linear functions that continue their end pieces, for the innermost loops. */
#pragma once

#include "base/table.h"

#include <math.h>
#include <stdbool.h>

/* The row that starts the piece in which a value of one of the columns lies. */
static inline const double *piece_of(const table *function, int column, double value) {
  int row = function->count - 2;
  while (row > 0 && value < function->rows[row][column])
    row--;
  return function->rows[row];
}

static inline double slope_of(const double *piece) {
  return (piece[3] - piece[1]) / (piece[2] - piece[0]);
}

static inline double value_at(const table *function, double x) {
  const double *piece = piece_of(function, 0, x);
  return piece[1] + slope_of(piece) * (x - piece[0]);
}

static inline double inverse_at(const table *function, double value) {
  const double *piece = piece_of(function, 1, value);
  return piece[0] + (value - piece[1]) / slope_of(piece);
}

/* One piece of such a function. A node seldom leaves its piece, so keeping it saves the search. */
typedef struct {
  double from, to;    /* the range of x; empty if no piece is kept */
  double x, y, slope; /* of its line */
} kept_piece;

static inline bool piece_holds(const kept_piece *piece, double x) {
  return x >= piece->from && x < piece->to;
}

/* Also moves `piece` to the one that holds x. */
static inline double kept_value_at(const table *function, kept_piece *piece, double x) {
  if (!piece_holds(piece, x)) {
    const double *row = piece_of(function, 0, x);
    *piece = (kept_piece){row == function->rows[0] ? -INFINITY : row[0],
                          row == function->rows[function->count - 2] ? INFINITY : row[2], row[0],
                          row[1], slope_of(row)};
  }
  return piece->y + piece->slope * (x - piece->x);
}

static inline double kept_inverse_at(const table *function, const kept_piece *piece, double value) {
  const double x = piece->x + (value - piece->y) / piece->slope;
  return piece_holds(piece, x) ? x : inverse_at(function, value);
}
