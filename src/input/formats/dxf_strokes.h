/* What the readers of entities share: coordinate systems, and curves from their groups. */
#pragma once

#include "ground/geometry/drawn_lines.h"
#include "input/formats/dxf_records.h"

enum {
  CODE_X = 10,
  CODE_SECOND_X = 11,
  CODE_Z = 30,
  CODE_RADIUS = 40,
  CODE_BULGE = 42,
  CODE_FROM_ANGLE = 50,
  CODE_TO_ANGLE = 51,
  CODE_FLAGS = 70
};

typedef struct {
  space_point origin, x, y, z;
} dxf_frame;

#define WORLD_FRAME ((dxf_frame){{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}})

space_point frame_point(const dxf_frame *frame, space_point local);
/* `inner` is given in the coordinates of `outer`. */
dxf_frame frame_within(const dxf_frame *outer, const dxf_frame *inner);
/* A flat entity's own coordinate system, which follows from its normal. */
dxf_frame frame_of_entity(dxf_values values);

typedef struct {
  space_line path;
  line_form form;
} dxf_stroke;

/* An entity as it is being read. A step that gives TALIK_BAD_INPUT sets `fault`, unless the entity
 * has too many points. */
typedef struct {
  arena *memory;
  dxf_frame frame;
  int count, point_count;
  dxf_stroke *strokes;
  const char *fault; /* goes on from "it" */
} dxf_shape;

talik_status shape_refuse(dxf_shape *shape, const char *fault);
/* Takes a path in the shape's frame. */
talik_status shape_add(dxf_shape *shape, space_line path, line_form form);

/* The angle from one direction to another, anticlockwise: more than none, and at most a turn. */
double sweep_between(double from, double to);

/* The corners among the values, each followed by its bulge, at the height `z`. */
talik_status follow_corners(dxf_shape *shape, dxf_values values, bool is_closed, double z,
                            space_line *path);

talik_status follow_spline(dxf_shape *shape, dxf_values values, int degree, int weight_code,
                           bool is_closed, space_line *path);
