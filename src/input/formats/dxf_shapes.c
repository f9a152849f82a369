#include "input/formats/dxf_shapes.h"

#include "base/angles.h"
#include "input/formats/dxf_hatch.h"

#include <math.h>
#include <stdlib.h>

enum {
  CODE_VERTEX = 0,
  CODE_ELEVATION = 38,
  CODE_RATIO = 40,
  CODE_WEIGHT = 41,
  CODE_FROM_PARAMETER = 41,
  CODE_TO_PARAMETER = 42,
  CODE_DEGREE = 71,
  CODE_FIRST_CORNER = 71,
  CODE_ROWS = 71,
  CODE_COLUMNS = 72,
  CODE_MESH_NUMBER = 90,
  CODE_SMOOTHING = 91,
  CODE_FACE_LIST = 93,
  CODE_EDGE_LIST = 94
};
enum { FLAG_CLOSED = 1, FLAG_IN_SPACE = 8, FLAG_GRID = 16, FLAG_FACES = 64 };
enum { VERTEX_SPLINE_FRAME = 16, VERTEX_OF_MESH = 64, VERTEX_OF_FACES = 128 };

bool dxf_is_annotation(const dxf_record *record) {
  return record->is_on_paper ||
         text_is_one_of(record->kind,
                        "|TEXT|MTEXT|RTEXT|ARCALIGNEDTEXT|ATTRIB|ATTDEF|DIMENSION|ARC_DIMENSION|"
                        "LARGE_RADIAL_DIMENSION|LEADER|MLEADER|MULTILEADER|TOLERANCE|ACAD_TABLE|"
                        "POINT|VIEWPORT|WIPEOUT|IMAGE|PDFUNDERLAY|OLE2FRAME|");
}

static line_form form_by_flags(dxf_values values) {
  return dxf_integer(values, CODE_FLAGS, 0) & FLAG_CLOSED ? FORM_CLOSED : FORM_OPEN;
}

static talik_status add_corners(dxf_shape *shape, dxf_values values, int count, const int *order,
                                line_form form) {
  space_line path = {0};
  for (int k = 0; k < count; k++)
    if (k < 3 || dxf_find(values, CODE_X + order[k]) < values.count)
      TRY(curve_add_point(shape->memory, &path, dxf_point(values, CODE_X + order[k])));
  return shape_add(shape, path, form);
}

static talik_status read_line(dxf_shape *shape, dxf_values values) {
  return add_corners(shape, values, 2, (const int[]){0, 1}, FORM_OPEN);
}

static talik_status read_face(dxf_shape *shape, dxf_values values) {
  return add_corners(shape, values, 4, (const int[]){0, 1, 2, 3}, FORM_FACE);
}

/* Its corners come in a zigzag. */
static talik_status read_solid(dxf_shape *shape, dxf_values values) {
  shape->frame = frame_of_entity(values);
  return add_corners(shape, values, 4, (const int[]){2, 0, 1, 3}, FORM_FACE);
}

/* A circle has no angles, and so sweeps a whole turn. */
static talik_status read_arc(dxf_shape *shape, dxf_values values) {
  const double radius = dxf_real(values, CODE_RADIUS, 0);
  const double from = dxf_real(values, CODE_FROM_ANGLE, 0) * RADIANS_PER_DEGREE;
  const double to = dxf_real(values, CODE_TO_ANGLE, 0) * RADIANS_PER_DEGREE;
  space_line path = {0};
  shape->frame = frame_of_entity(values);
  TRY(curve_add_arc(shape->memory, &path, dxf_point(values, CODE_X), (space_point){radius, 0, 0},
                    (space_point){0, radius, 0}, from, sweep_between(from, to)));
  return shape_add(shape, path, FORM_OPEN);
}

static talik_status read_ellipse(dxf_shape *shape, dxf_values values) {
  const space_point major = dxf_point(values, CODE_SECOND_X);
  const space_point across = space_cross(frame_of_entity(values).z, major);
  const double from = dxf_real(values, CODE_FROM_PARAMETER, 0);
  /* A whole turn is often written with few digits, and so a little too long. */
  const double span = dxf_real(values, CODE_TO_PARAMETER, 0) - from;
  space_line path = {0};
  TRY(curve_add_arc(shape->memory, &path, dxf_point(values, CODE_X), major,
                    space_scaled(dxf_real(values, CODE_RATIO, 1), across), from,
                    fabs(span - 2 * M_PI) < 1e-3 ? 2 * M_PI : sweep_between(0, span)));
  return shape_add(shape, path, FORM_OPEN);
}

static talik_status read_spline(dxf_shape *shape, dxf_values values) {
  const line_form form = form_by_flags(values);
  space_line path = {0};
  TRY(follow_spline(shape, values, dxf_integer(values, CODE_DEGREE, 3), CODE_WEIGHT,
                    form == FORM_CLOSED, &path));
  return shape_add(shape, path, form);
}

static talik_status read_light_polyline(dxf_shape *shape, dxf_values values) {
  const line_form form = form_by_flags(values);
  space_line path = {0};
  shape->frame = frame_of_entity(values);
  TRY(follow_corners(shape, values, form == FORM_CLOSED, dxf_real(values, CODE_ELEVATION, 0),
                     &path));
  return shape_add(shape, path, form);
}

static talik_status add_face(dxf_shape *shape, const space_line *nodes, int count,
                             const int *corners) {
  space_line path = {0};
  for (int k = 0; k < count; k++) {
    if (corners[k] < 0 || corners[k] >= nodes->count)
      return shape_refuse(shape, "has a face with a corner that is missing");
    TRY(curve_add_point(shape->memory, &path, nodes->points[corners[k]]));
  }
  return shape_add(shape, path, FORM_FACE);
}

static talik_status add_grid(dxf_shape *shape, dxf_values head, const space_line *nodes) {
  const int rows = dxf_integer(head, CODE_ROWS, 0), columns = dxf_integer(head, CODE_COLUMNS, 0);
  if (rows < 2 || columns < 2 || (double)rows * columns != nodes->count ||
      dxf_integer(head, CODE_FLAGS, 0) != FLAG_GRID)
    return shape_refuse(shape, "is a mesh that is smoothed, closed or incomplete");
  for (int i = 0; i < (rows - 1) * columns; i++)
    if ((i + 1) % columns)
      TRY(add_face(shape, nodes, 4, (const int[]){i, i + 1, i + columns + 1, i + columns}));
  return TALIK_OK;
}

/* A face names up to four vertices, counted from 1, with a minus sign where a side is not shown. */
static talik_status add_listed_face(dxf_shape *shape, dxf_values face, const space_line *nodes) {
  int corners[4], count = 0;
  for (int k = 0; k < 4; k++)
    if (dxf_integer(face, CODE_FIRST_CORNER + k, 0))
      corners[count++] = abs(dxf_integer(face, CODE_FIRST_CORNER + k, 0)) - 1;
  return add_face(shape, nodes, count, corners);
}

static talik_status read_old_polyline(dxf_shape *shape, dxf_values values) {
  const dxf_values head = dxf_slice(values, 0, dxf_find(values, CODE_VERTEX));
  const int flags = dxf_integer(head, CODE_FLAGS, 0);
  space_line nodes = {0}, path = {0};
  dxf_value *kept = NULL;
  int kept_count = 0;
  for (int first = head.count + 1; first < values.count;) {
    const dxf_values rest = dxf_slice(values, first, values.count);
    const dxf_values vertex = dxf_slice(rest, 0, dxf_find(rest, CODE_VERTEX));
    const int role = dxf_integer(vertex, CODE_FLAGS, 0);
    first += vertex.count + 1;
    if (flags & FLAG_FACES && (role & (VERTEX_OF_FACES | VERTEX_OF_MESH)) == VERTEX_OF_FACES) {
      TRY(add_listed_face(shape, vertex, &nodes));
    } else if (!(role & VERTEX_SPLINE_FRAME)) {
      const space_point at = dxf_point(vertex, CODE_X);
      const dxf_value corner[] = {
          {CODE_X, at.x}, {CODE_X + 10, at.y}, {CODE_BULGE, dxf_real(vertex, CODE_BULGE, 0)}};
      TRY(curve_add_point(shape->memory, &nodes, at));
      for (int k = 0; k < COUNT_OF(corner); k++)
        APPEND(shape->memory, kept, kept_count, corner[k]);
    }
  }
  if (nodes.count == 0 || (flags & FLAG_FACES && shape->count == 0))
    return shape_refuse(shape, "has no vertices to draw");
  if (flags & (FLAG_FACES | FLAG_GRID))
    return flags & FLAG_FACES ? TALIK_OK : add_grid(shape, head, &nodes);
  const line_form form = form_by_flags(head);
  bool is_level = true; /* some programs give heights without saying that the line is in space */
  for (int i = 1; i < nodes.count; i++)
    is_level = is_level && nodes.points[i].z == nodes.points[0].z;
  if (flags & FLAG_IN_SPACE || !is_level)
    return shape_add(shape, nodes, form);
  const double elevation = dxf_real(head, CODE_Z, 0);
  shape->frame = frame_of_entity(head);
  TRY(follow_corners(shape, (dxf_values){kept_count, kept}, form == FORM_CLOSED,
                     elevation != 0 ? elevation : nodes.points[0].z, &path));
  return shape_add(shape, path, form);
}

/* Each face is the number of its corners, and then their indices. */
static talik_status read_mesh(dxf_shape *shape, dxf_values values) {
  const int first = dxf_find(values, CODE_FACE_LIST);
  const dxf_values faces = dxf_slice(values, first + 1, dxf_find(values, CODE_EDGE_LIST));
  space_line nodes;
  int *numbers;
  if (dxf_integer(dxf_slice(values, 0, first), CODE_SMOOTHING, 0) != 0 || faces.count == 0)
    return shape_refuse(shape, "is smoothed, or has no faces");
  TRY(dxf_points(shape->memory, dxf_slice(values, 0, first), CODE_X, &nodes));
  NEW(shape->memory, numbers, faces.count);
  for (int i = 0; i < faces.count; i++)
    numbers[i] = dxf_integer(dxf_slice(faces, i, i + 1), CODE_MESH_NUMBER, -1);
  for (int i = 0; i < faces.count; i += numbers[i] + 1) {
    if (numbers[i] < 0 || numbers[i] >= faces.count - i)
      return shape_refuse(shape, "has a face with a corner that is missing");
    TRY(add_face(shape, &nodes, numbers[i], numbers + i + 1));
  }
  return TALIK_OK;
}

static const struct {
  const char *kinds;
  talik_status (*read)(dxf_shape *shape, dxf_values values);
} readers[] = {{"|LINE|3DLINE|", read_line},      {"|LWPOLYLINE|", read_light_polyline},
               {"|POLYLINE|", read_old_polyline}, {"|ARC|CIRCLE|", read_arc},
               {"|ELLIPSE|", read_ellipse},       {"|SPLINE|", read_spline},
               {"|HATCH|MPOLYGON|", read_hatch},  {"|SOLID|TRACE|", read_solid},
               {"|3DFACE|", read_face},           {"|MESH|", read_mesh}};

talik_status dxf_read_shape(const dxf_file *file, const dxf_record *record, const char *layer,
                            dxf_shape *shape, talik_error *error) {
  dxf_values values;
  int r = 0;
  *shape = (dxf_shape){.memory = file->memory, .frame = WORLD_FRAME};
  while (r < COUNT_OF(readers) && !text_is_one_of(record->kind, readers[r].kinds))
    r++;
  if (r == COUNT_OF(readers))
    return FAIL_INPUT(error,
                      "%s: the layer '%s' holds an entity of the kind %s, which cannot be read. "
                      "Explode it, convert it to a polyline, or move it to another layer",
                      dxf_place(file, &record->start), layer, record->kind);
  TRY(dxf_read_values(file->memory, file, record, &values, error));
  const talik_status status = readers[r].read(shape, values);
  if (status != TALIK_BAD_INPUT)
    return status;
  return FAIL_INPUT(error, "%s: the %s on the layer '%s' %s. Draw it again as a polyline",
                    dxf_place(file, &record->start), record->kind, layer,
                    shape->fault
                        ? shape->fault
                        : text_format(file->memory, "has more than %d points", MOST_CURVE_POINTS));
}
