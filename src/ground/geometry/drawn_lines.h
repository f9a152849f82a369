/* Lines as a draughtsman leaves them, and quick searches along them. */
#pragma once

#include "ground/geometry/box_tree.h"
#include "ground/geometry/polyline.h"

typedef enum {
  FORM_OPEN,
  FORM_CLOSED,
  FORM_FILLED, /* the outline of a filled shape, or of an island in it */
  FORM_FACE    /* one of the tiles of such a shape */
} line_form;

typedef struct {
  polyline line;
  line_form form;
  double sag; /* how far a chord may lie from the curve that was drawn */
  int source; /* the caller's number for what it came from */
} drawn_line;

typedef struct {
  int count;
  drawn_line *lines;
} drawn_lines;

/* Lengths below this share of the gap that is mended are the rounding of arithmetic. */
#define ROUNDING_SHARE 1e-4

bounding_box polyline_box(const polyline *line);
double box_size(bounding_box box); /* its longer side */

/* Gives each point the index of the first that stands for it, which lies within `reach`. */
talik_status points_cluster(arena *memory, const polyline *points, double reach, int **leaders);

typedef enum { INDEX_OPEN, INDEX_CLOSED, INDEX_POINTS } index_kind;

typedef struct {
  polyline line;
  index_kind kind;
  box_tree *tree;
} line_index;

talik_status line_index_create(arena *memory, const polyline *line, index_kind kind,
                               line_index *index);

typedef struct {
  double distance, corner_distance;
  point foot, corner;
} nearest_points;

/* The nearest point and the nearest corner of all the lines. A distance beyond `reach` is +∞. */
nearest_points lines_nearest(const line_index *lines, int count, point at, double reach);

/* The corners that lie within `reach` of a segment but not of its ends, in order along it. */
talik_status corners_along(arena *memory, const line_index *lines, int count, point from, point to,
                           double reach, polyline *found);

/* Whether all corners of `line`, and the middles of its sides, lie within `reach` of `other`. */
bool line_lies_on(const drawn_line *line, const line_index *other, double reach);
