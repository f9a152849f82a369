/* A hatch uses the same codes for many things, so their order tells what they mean. */
#include "input/formats/dxf_hatch.h"

#include "base/angles.h"
#include "ground/geometry/joining.h"

#include <math.h>

enum {
  CODE_RATIO = 40,
  CODE_WEIGHT = 42,
  CODE_EDGE = 72,
  CODE_ANTICLOCKWISE = 73,
  CODE_STYLE = 75,
  CODE_PATTERN = 76,
  CODE_LOOP_COUNT = 91,
  CODE_LOOP = 92,
  CODE_DEGREE = 94,
  CODE_SEED_COUNT = 98
};
enum { LOOP_EXTERNAL = 1, LOOP_POLYLINE = 2, LOOP_TEXT_BOX = 8, LOOP_OUTERMOST = 16 };
enum { EDGE_LINE = 1, EDGE_ARC, EDGE_ELLIPSE, EDGE_SPLINE };
enum { STYLE_OUTER = 1, STYLE_IGNORE };

/* Edges meet if they come within this share of their loop's size. */
static const double edge_gap_share = 1e-4;

/* Takes the values from the next with the code up to the one after, and leaves the rest. */
static dxf_values take_part(dxf_values *rest, int code) {
  const dxf_values from = dxf_slice(*rest, dxf_find(*rest, code), rest->count);
  const int length = 1 + dxf_find(dxf_slice(from, 1, from.count), code);
  *rest = dxf_slice(from, length, from.count);
  return dxf_slice(from, 0, length);
}

/* The angles are those of the ends as seen from the centre, counted in the edge's own sense. */
static talik_status follow_arc(dxf_shape *shape, dxf_values edge, space_point major, double ratio,
                               space_line *path) {
  const double sense = dxf_integer(edge, CODE_ANTICLOCKWISE, 1) ? 1 : -1;
  double ends[2];
  for (int k = 0; k < 2; k++) {
    const double angle = dxf_real(edge, CODE_FROM_ANGLE + k, 0) * RADIANS_PER_DEGREE;
    ends[k] = atan2(sin(angle), ratio * cos(angle));
  }
  return curve_add_arc(shape->memory, path, dxf_point(edge, CODE_X), major,
                       space_scaled(sense * ratio, (space_point){-major.y, major.x, 0}), ends[0],
                       sweep_between(ends[0], ends[1]));
}

static talik_status follow_edge(dxf_shape *shape, dxf_values edge, space_line *path) {
  const double size = dxf_real(edge, CODE_RATIO, 1);
  switch (dxf_integer(edge, CODE_EDGE, 0)) {
  case EDGE_LINE:
    TRY(curve_add_point(shape->memory, path, dxf_point(edge, CODE_X)));
    return curve_add_point(shape->memory, path, dxf_point(edge, CODE_SECOND_X));
  case EDGE_ARC:
    return follow_arc(shape, edge, (space_point){size, 0, 0}, 1, path);
  case EDGE_ELLIPSE:
    return follow_arc(shape, edge, dxf_point(edge, CODE_SECOND_X), size, path);
  case EDGE_SPLINE:
    return follow_spline(shape, edge, dxf_integer(edge, CODE_DEGREE, 3), CODE_WEIGHT, false, path);
  default:
    return shape_refuse(shape, "has an edge of an unknown kind");
  }
}

/* Programs write the edges in any order and direction, and may leave out the closing one. */
static talik_status follow_edges(dxf_shape *shape, dxf_values loop, double z, space_line *path) {
  drawn_lines edges = {0};
  bounding_box box = EMPTY_BOX;
  int point_count = 0;
  for (dxf_values edge; (edge = take_part(&loop, CODE_EDGE)).count;) {
    space_line curve = {0};
    TRY(follow_edge(shape, edge, &curve));
    drawn_line flat = {.line.count = curve.count, .sag = curve.sag};
    NEW(shape->memory, flat.line.points, curve.count);
    for (int i = 0; i < curve.count; i++) {
      if (!isfinite(space_length(curve.points[i])))
        return shape_refuse(shape, "has a point that is out of range");
      flat.line.points[i] = (point){curve.points[i].x, curve.points[i].y};
      box_extend(&box.low, &box.high, flat.line.points[i]);
    }
    point_count += curve.count;
    if (point_count > MOST_CURVE_POINTS)
      return TALIK_BAD_INPUT;
    APPEND(shape->memory, edges.lines, edges.count, flat);
  }
  TRY(lines_join(shape->memory, &edges, edge_gap_share * box_size(box)));
  if (edges.count != 1)
    return shape_refuse(shape, "has a boundary whose edges do not meet");
  path->sag = edges.lines->sag;
  for (int i = 0; i < edges.lines->line.count; i++) {
    const point at = edges.lines->line.points[i];
    TRY(curve_add_point(shape->memory, path, (space_point){at.x, at.y, z}));
  }
  return TALIK_OK;
}

/* The flags of which a loop needs one if it is to bound the filling, or 0 if all loops do. */
static int bounding_flags(dxf_values loops, int style) {
  int seen = 0;
  for (dxf_values loop; (loop = take_part(&loops, CODE_LOOP)).count;)
    seen |= dxf_integer(loop, CODE_LOOP, 0);
  if (style == STYLE_IGNORE)
    return seen & LOOP_EXTERNAL;
  const int outer = LOOP_EXTERNAL | LOOP_OUTERMOST;
  return style == STYLE_OUTER && (seen & outer) == outer ? outer : 0;
}

talik_status read_hatch(dxf_shape *shape, dxf_values values) {
  const dxf_values head = dxf_slice(values, 0, dxf_find(values, CODE_LOOP));
  const double z = dxf_real(head, CODE_Z, 0);
  dxf_values loops = dxf_slice(values, head.count, values.count);
  const int style = dxf_integer(loops, CODE_STYLE, 0);
  const int after_loops[] = {CODE_STYLE, CODE_PATTERN, CODE_SEED_COUNT};
  for (int k = 0; k < COUNT_OF(after_loops); k++)
    loops = dxf_slice(loops, 0, dxf_find(loops, after_loops[k]));
  const int needed = bounding_flags(loops, style);
  int loop_count = 0;
  shape->frame = frame_of_entity(head);
  for (dxf_values loop; (loop = take_part(&loops, CODE_LOOP)).count; loop_count++) {
    const int flags = dxf_integer(loop, CODE_LOOP, 0);
    space_line path = {0};
    if (flags & LOOP_TEXT_BOX || (needed && !(flags & needed)))
      continue;
    TRY(flags & LOOP_POLYLINE ? follow_corners(shape, loop, true, z, &path)
                              : follow_edges(shape, loop, z, &path));
    TRY(shape_add(shape, path, FORM_FILLED));
  }
  return shape->count > 0 && loop_count >= dxf_integer(head, CODE_LOOP_COUNT, 0)
             ? TALIK_OK
             : shape_refuse(shape, "lacks a boundary");
}
