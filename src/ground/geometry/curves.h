/* Arcs and splines in space, cut into chords. */
#pragma once

#include "base/arena.h"

enum { HIGHEST_SPLINE_DEGREE = 25, MOST_CURVE_POINTS = 2000000 };

typedef struct {
  double x, y, z;
} space_point;

typedef struct {
  int count;
  space_point *points;
  double sag; /* how far a chord may lie from its curve */
} space_line;

/* a + share b */
static inline space_point space_add(space_point a, double share, space_point b) {
  return (space_point){a.x + share * b.x, a.y + share * b.y, a.z + share * b.z};
}

static inline space_point space_scaled(double factor, space_point a) {
  return (space_point){factor * a.x, factor * a.y, factor * a.z};
}

static inline space_point space_cross(space_point a, space_point b) {
  return (space_point){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double space_length(space_point a) {
  return __builtin_sqrt(a.x * a.x + a.y * a.y + a.z * a.z);
}

/* All of these give TALIK_BAD_INPUT, without a message, once a line passes MOST_CURVE_POINTS. */
talik_status curve_add_point(arena *memory, space_line *line, space_point at);

/* centre + u cos t + v sin t, as t runs from `from` through `sweep`, which is at most a turn. */
talik_status curve_add_arc(arena *memory, space_line *line, space_point centre, space_point u,
                           space_point v, double from, double sweep);

/* `a`, and the points between it and `b` of a level arc. `bulge` is the tangent of a quarter of the
 * arc's angle, anticlockwise. */
talik_status curve_add_bulge(arena *memory, space_line *line, space_point a, space_point b,
                             double bulge);

typedef struct {
  int degree, count;
  const space_point *controls; /* [count], more than the degree */
  const double *weights;       /* [count], positive; NULL if all are 1 */
  const double *knots;         /* [count + degree + 1], never falling */
} spline;

talik_status curve_add_spline(arena *memory, space_line *line, const spline *curve);

/* The cubic spline through points, with the chords' lengths as its parameter. An end whose tangent
 * is zero has no curvature. */
talik_status curve_add_fitted(arena *memory, space_line *line, const space_line *through,
                              bool is_closed, const space_point tangents[2]);
