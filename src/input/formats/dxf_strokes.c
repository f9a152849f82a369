#include "input/formats/dxf_strokes.h"

#include <math.h>

enum { CODE_START_TANGENT = 12, CODE_END_TANGENT = 13, CODE_KNOT = 40, CODE_NORMAL = 210 };

static space_point frame_vector(const dxf_frame *frame, space_point local) {
  return space_add(space_add(space_scaled(local.x, frame->x), local.y, frame->y), local.z,
                   frame->z);
}

space_point frame_point(const dxf_frame *frame, space_point local) {
  return space_add(frame->origin, 1, frame_vector(frame, local));
}

dxf_frame frame_within(const dxf_frame *outer, const dxf_frame *inner) {
  return (dxf_frame){frame_point(outer, inner->origin), frame_vector(outer, inner->x),
                     frame_vector(outer, inner->y), frame_vector(outer, inner->z)};
}

static space_point unit_along(space_point direction) {
  return space_scaled(1 / space_length(direction), direction);
}

/* The format's "arbitrary axis algorithm". */
dxf_frame frame_of_entity(dxf_values values) {
  const space_point normal = dxf_point(values, CODE_NORMAL);
  const dxf_frame world = WORLD_FRAME;
  if (space_length(normal) == 0)
    return world;
  const space_point z = unit_along(normal);
  const bool is_near_pole = fabs(z.x) < 1.0 / 64 && fabs(z.y) < 1.0 / 64;
  const space_point x = unit_along(space_cross(is_near_pole ? world.y : world.z, z));
  return (dxf_frame){world.origin, x, space_cross(z, x), z};
}

talik_status shape_refuse(dxf_shape *shape, const char *fault) {
  shape->fault = fault;
  return TALIK_BAD_INPUT;
}

talik_status shape_add(dxf_shape *shape, space_line path, line_form form) {
  shape->point_count += path.count;
  if (shape->point_count > MOST_CURVE_POINTS)
    return TALIK_BAD_INPUT;
  for (int i = 0; i < path.count; i++)
    path.points[i] = frame_point(&shape->frame, path.points[i]);
  if (path.count > 1)
    APPEND(shape->memory, shape->strokes, shape->count, (dxf_stroke){path, form});
  return TALIK_OK;
}

double sweep_between(double from, double to) {
  const double turn = 2 * M_PI, rounding = 1e-9;
  const double sweep = fmod(fmod(to, turn) - fmod(from, turn) + 2 * turn, turn);
  return sweep > rounding ? sweep : turn;
}

talik_status follow_corners(dxf_shape *shape, dxf_values values, bool is_closed, double z,
                            space_line *path) {
  space_line corners;
  double *bulges;
  TRY(dxf_points(shape->memory, values, CODE_X, &corners));
  NEW(shape->memory, bulges, corners.count);
  for (int i = 0, corner = -1; i < values.count; i++) {
    corner += values.items[i].code == CODE_X;
    if (values.items[i].code == CODE_BULGE && corner >= 0)
      bulges[corner] = values.items[i].number;
  }
  for (int i = 0; i < corners.count; i++) {
    const space_point a = corners.points[i], b = corners.points[(i + 1) % corners.count];
    TRY(curve_add_bulge(shape->memory, path, (space_point){a.x, a.y, z}, b,
                        is_closed || i + 1 < corners.count ? bulges[i] : 0));
  }
  return TALIK_OK;
}

static talik_status numbers_of(arena *memory, dxf_values values, int code, double **numbers,
                               int *count) {
  for (int i = 0; i < values.count; i++)
    if (values.items[i].code == code)
      APPEND(memory, *numbers, *count, values.items[i].number);
  return TALIK_OK;
}

talik_status follow_spline(dxf_shape *shape, dxf_values values, int degree, int weight_code,
                           bool is_closed, space_line *path) {
  arena *memory = shape->memory;
  space_line controls, fitted;
  double *knots = NULL, *weights = NULL;
  int knot_count = 0, weight_count = 0;
  TRY(dxf_points(memory, values, CODE_X, &controls));
  TRY(dxf_points(memory, values, CODE_SECOND_X, &fitted));
  const space_point tangents[] = {dxf_point(values, CODE_START_TANGENT),
                                  dxf_point(values, CODE_END_TANGENT)};
  if (controls.count == 0 && fitted.count > 1)
    return curve_add_fitted(memory, path, &fitted, is_closed, tangents);
  if (degree < 1 || degree > HIGHEST_SPLINE_DEGREE || controls.count <= degree)
    return shape_refuse(shape, "is a spline with too few points for its degree");
  TRY(numbers_of(memory, values, CODE_KNOT, &knots, &knot_count));
  TRY(numbers_of(memory, values, weight_code, &weights, &weight_count));
  bool is_sound = knots && knot_count == controls.count + degree + 1 &&
                  (weight_count == 0 || weight_count == controls.count) &&
                  knots[degree] < knots[controls.count];
  for (int i = 1; i < knot_count; i++)
    is_sound = is_sound && knots[i] >= knots[i - 1];
  for (int i = 0; i < weight_count; i++)
    is_sound = is_sound && weights[i] > 0;
  if (!is_sound)
    return shape_refuse(shape, "is a spline whose knots or weights do not fit its points");
  return curve_add_spline(memory, path,
                          &(spline){degree, controls.count, controls.points, weights, knots});
}
