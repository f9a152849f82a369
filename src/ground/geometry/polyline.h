/* Polylines and polygons in the plane. */
#pragma once

#include "base/arena.h"
#include "ground/geometry/point.h"

/* Of a line that is to be meshed. Checking one takes a time that grows as the square. */
enum { MOST_LINE_POINTS = 5000 };

typedef struct {
  int count;
  point *points;
} polyline;

/* The level of a line that runs from left to right, held beyond its ends. At a vertical step it is
 * the level on the right. */
double polyline_level(const polyline *line, double x);

void polyline_reverse(polyline *line);

/* The share of the way along a segment at which it comes nearest to a point. */
double segment_share(point from, point to, point at);
double segment_distance(point from, point to, point at);
double polyline_distance(const polyline *line, bool is_closed, point at);

/* Lays `line` on `other` wherever it runs less than `below` under it or `above` over it, so that
 * the two neither cross by a hair nor leave a sliver. Both run from left to right. */
talik_status polyline_settle(arena *memory, polyline *line, const polyline *other, double below,
                             double above);

/* Whether two segments cross at a point that lies clear of all four ends by `margin`. */
bool segments_cross(point a, point b, point c, point d, double margin, point *where);

/* Whether the line crosses or touches itself. */
bool polyline_meets_itself(const polyline *line, bool is_closed, double margin, point *where);

bool polygon_holds(const polyline *outline, point at);

/* Positive if the outline runs anticlockwise. */
double polygon_area(const polyline *outline);
