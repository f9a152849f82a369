/* A DXF file is a list of groups, each a line with a code and a line with a value. */
#include "input/formats/dxf.h"

#include "base/text.h"
#include "base/units.h"
#include "input/formats/decode.h"

#include <stdlib.h>
#include <string.h>

enum {
  CODE_START = 0,
  CODE_NAME = 2,
  CODE_LAYER = 8,
  CODE_VARIABLE = 9,
  CODE_X = 10,
  CODE_END_X = 11,
  CODE_Y = 20,
  CODE_END_Y = 21,
  CODE_Z = 30,
  CODE_END_Z = 31,
  CODE_RADIUS = 40,
  CODE_BULGE = 42,
  CODE_FROM_ANGLE = 50,
  CODE_TO_ANGLE = 51,
  CODE_PAPER_SPACE = 67,
  CODE_FLAGS = 70,
  CODE_NORMAL_Z = 230,
  CODES
};
enum { FLAG_CLOSED = 1, FLAG_IN_SPACE = 8, FLAG_SPLINE_FRAME = 16 };
enum { FLAG_MESH = 16, FLAG_FACES = 64 }; /* of a polyline */

/* Entities that may stand for a line of the section, but are not read. */
static const char unread_kinds[] =
    "|SPLINE|ELLIPSE|INSERT|REGION|XLINE|RAY|MLINE|3DFACE|ACAD_PROXY_ENTITY|";

/* Chords of this angle lie within a thousandth of the radius of their arc. */
static const double chord_angle = 5 * RADIANS_PER_DEGREE;

typedef struct {
  point at;
  double bulge; /* the tangent of a quarter of the arc's angle, to the next vertex */
} vertex;

/* A layer on which a block has lines. */
typedef struct {
  const char *block, *layer;
} block_layer;

typedef struct {
  arena *memory;
  const char *name, *rest;
  int line, code;
  const char *value;
  int hidden_count;
  block_layer *hidden;
  talik_error *error;
} scanner;

typedef struct {
  const char *kind, *layer, *name;
  int line, count;
  double numbers[CODES]; /* the last value of each code */
  double low, high;      /* of z */
  vertex *vertices;
} record;

static const char *next_line(scanner *in) {
  const size_t length = strcspn(in->rest, "\n");
  const char *line = text_trimmed(in->memory, in->rest, length);
  in->rest += length;
  in->rest += *in->rest == '\n';
  in->line++;
  return line;
}

static talik_status advance(scanner *in) {
  double code;
  if (!*in->rest)
    return FAIL_INPUT(in->error, "%s: the drawing ends before its lines do. Save it again",
                      in->name);
  if (!text_is_number(next_line(in), &code) || fabs(code) > 1e4)
    return FAIL_INPUT(in->error,
                      "%s:%d: this is not a drawing in DXF's text form. Save it as 'ASCII DXF'",
                      in->name, in->line);
  in->code = (int)code;
  in->value = next_line(in);
  return TALIK_OK;
}

static bool is_at(const scanner *in, int code, const char *value) {
  return in->code == code && text_equal(in->value, value);
}

static bool is_number_code(int code) {
  return (code >= CODE_X && code <= CODE_FLAGS) || code == CODE_NORMAL_Z;
}

/* Files before 2007 write a letter beyond their code page as \U+ and four digits. */
static const char *unescaped(arena *memory, const char *name) {
  enum { MARK = 3, DIGITS = 4 };
  text_buffer plain = {.memory = memory};
  if (!strstr(name, "\\U+"))
    return name;
  while (*name) {
    if (strncmp(name, "\\U+", MARK) != 0 ||
        strspn(name + MARK, "0123456789ABCDEFabcdef") < DIGITS) {
      text_add(&plain, "%c", *name++);
      continue;
    }
    const int code = (int)strtol(text_trimmed(memory, name + MARK, DIGITS), NULL, 16);
    if (code < 0x800)
      text_add(&plain, "%c%c", 0xC0 | code >> 6, 0x80 | (code & 0x3F));
    else
      text_add(&plain, "%c%c%c", 0xE0 | code >> 12, 0x80 | (code >> 6 & 0x3F),
               0x80 | (code & 0x3F));
    name += MARK + DIGITS;
  }
  return text_valid(memory, text_of(&plain));
}

static void add_z(record *read, double z) {
  read->low = fmin(read->low, z);
  read->high = fmax(read->high, z);
}

/* Reads from the start of one entity to the start of the next. */
static talik_status read_record(scanner *in, record *read) {
  *read = (record){
      .kind = in->value, .layer = "0", .name = "", .line = in->line, .low = NAN, .high = NAN};
  TRY(advance(in));
  while (in->code != CODE_START) {
    if (in->code == CODE_LAYER)
      read->layer = unescaped(in->memory, in->value);
    if (in->code == CODE_NAME)
      read->name = in->value;
    if (is_number_code(in->code) && !text_is_number(in->value, &read->numbers[in->code]))
      return FAIL_INPUT(in->error, "%s:%d: '%s' is not a number. Save the drawing again", in->name,
                        in->line, text_valid(in->memory, in->value));
    if (in->code == CODE_Z || in->code == CODE_END_Z)
      add_z(read, read->numbers[in->code]);
    if (in->code == CODE_Y)
      APPEND(in->memory, read->vertices, read->count,
             (vertex){{read->numbers[CODE_X], read->numbers[CODE_Y]}, 0});
    if (in->code == CODE_BULGE && read->count)
      read->vertices[read->count - 1].bulge = read->numbers[CODE_BULGE];
    TRY(advance(in));
  }
  return TALIK_OK;
}

static bool has_flag(const record *read, int flag) {
  return fmod(floor(fabs(read->numbers[CODE_FLAGS]) / flag), 2) == 1;
}

/* An old polyline's vertices follow it as entities of their own. */
static talik_status gather_vertices(scanner *in, record *line) {
  line->count = 0;
  line->vertices = NULL;
  line->low = line->high = NAN;
  while (is_at(in, CODE_START, "VERTEX")) {
    record corner;
    TRY(read_record(in, &corner));
    add_z(line, corner.low);
    if (corner.count && !has_flag(&corner, FLAG_SPLINE_FRAME))
      APPEND(in->memory, line->vertices, line->count, corner.vertices[0]);
  }
  return TALIK_OK;
}

static talik_status add_arc(arena *memory, point centre, double radius, double from, double sweep,
                            polyline *line) {
  const int chords = (int)ceil(fabs(sweep) / chord_angle);
  for (int i = 1; i < chords; i++)
    APPEND(memory, line->points, line->count,
           (point){centre.x + radius * cos(from + sweep * i / chords),
                   centre.y + radius * sin(from + sweep * i / chords)});
  return TALIK_OK;
}

static talik_status follow_vertices(arena *memory, const record *read, bool is_closed,
                                    polyline *line) {
  for (int i = 0; i < read->count; i++) {
    const point a = read->vertices[i].at, b = read->vertices[(i + 1) % read->count].at;
    const double bulge = read->vertices[i].bulge;
    APPEND(memory, line->points, line->count, a);
    if (bulge == 0 || (i == read->count - 1 && !is_closed))
      continue;
    const double offset = (1 / bulge - bulge) / 4; /* of the centre, in chords to the left */
    const point centre = {(a.x + b.x) / 2 - offset * (b.y - a.y),
                          (a.y + b.y) / 2 + offset * (b.x - a.x)};
    TRY(add_arc(memory, centre, hypot(a.x - centre.x, a.y - centre.y),
                atan2(a.y - centre.y, a.x - centre.x), 4 * atan(bulge), line));
  }
  return TALIK_OK;
}

static talik_status follow_arc(arena *memory, const record *read, bool is_circle, polyline *line) {
  const double *given = read->numbers, radius = given[CODE_RADIUS];
  const point centre = {given[CODE_X], given[CODE_Y]};
  const double from = given[CODE_FROM_ANGLE] * RADIANS_PER_DEGREE;
  const double turn = fmod(given[CODE_TO_ANGLE] * RADIANS_PER_DEGREE - from, 2 * M_PI);
  const double sweep = turn > 0 && !is_circle ? turn : turn + 2 * M_PI;
  APPEND(memory, line->points, line->count,
         (point){centre.x + radius * cos(from), centre.y + radius * sin(from)});
  TRY(add_arc(memory, centre, radius, from, sweep, line));
  APPEND(memory, line->points, line->count,
         (point){centre.x + radius * cos(from + sweep), centre.y + radius * sin(from + sweep)});
  return TALIK_OK;
}

static talik_status read_entity(scanner *in, dxf_drawing *drawing) {
  record read;
  TRY(read_record(in, &read));
  dxf_entity entity = {.layer = read.layer, .line = read.line};
  /* Flat entities that were mirrored are stored as seen from behind. */
  bool is_mirrored = read.numbers[CODE_NORMAL_Z] < 0;
  if (text_equal(read.kind, "POLYLINE")) {
    TRY(gather_vertices(in, &read));
    is_mirrored = is_mirrored && !has_flag(&read, FLAG_IN_SPACE);
  }
  entity.rise = fmax(0, read.high - read.low);
  if (text_equal(read.kind, "POLYLINE") &&
      (has_flag(&read, FLAG_MESH) || has_flag(&read, FLAG_FACES))) {
    entity.unread = "MESH";
  } else if (text_is_one_of(read.kind, "|POLYLINE|LWPOLYLINE|")) {
    entity.is_closed = has_flag(&read, FLAG_CLOSED);
    TRY(follow_vertices(in->memory, &read, entity.is_closed, &entity.points));
  } else if (text_equal(read.kind, "LINE")) {
    is_mirrored = false;
    for (int end = 0; end < 2; end++)
      APPEND(in->memory, entity.points.points, entity.points.count,
             (point){read.numbers[end ? CODE_END_X : CODE_X],
                     read.numbers[end ? CODE_END_Y : CODE_Y]});
  } else if (text_is_one_of(read.kind, "|ARC|CIRCLE|")) {
    TRY(follow_arc(in->memory, &read, text_equal(read.kind, "CIRCLE"), &entity.points));
  } else if (text_is_one_of(read.kind, unread_kinds)) {
    entity.unread = read.kind;
  }
  for (int i = 0; i < entity.points.count && is_mirrored; i++)
    entity.points.points[i].x *= -1;
  if ((!entity.unread && entity.points.count < 2) || read.numbers[CODE_PAPER_SPACE] != 0)
    return TALIK_OK;
  APPEND(in->memory, drawing->entities, drawing->count, entity);
  for (int i = 0; i < in->hidden_count && text_equal(read.kind, "INSERT"); i++)
    if (in->hidden[i].block && text_equal(in->hidden[i].block, read.name)) {
      entity.layer = in->hidden[i].layer;
      in->hidden[i].block = NULL; /* once is enough */
      APPEND(in->memory, drawing->entities, drawing->count, entity);
    }
  return TALIK_OK;
}

/* A block's lines keep their own layers, whatever the layer that it is inserted on. */
static talik_status read_blocks(scanner *in) {
  const char *block = "";
  TRY(advance(in));
  while (!is_at(in, CODE_START, "ENDSEC")) {
    record read;
    TRY(read_record(in, &read));
    const block_layer *last = in->hidden_count ? &in->hidden[in->hidden_count - 1] : NULL;
    if (text_equal(read.kind, "BLOCK"))
      block = read.name;
    else if (text_is_one_of(read.kind, "|LINE|POLYLINE|LWPOLYLINE|ARC|SPLINE|") &&
             !(last && last->block == block && text_equal(last->layer, read.layer)))
      APPEND(in->memory, in->hidden, in->hidden_count, (block_layer){block, read.layer});
  }
  return TALIK_OK;
}

static const char *unit_numbered(const char *number) {
  static const char *const units[][2] = {{"1", "in"},  {"2", "ft"},  {"4", "mm"},
                                         {"5", "cm"},  {"6", "m"},   {"7", "km"},
                                         {"10", "yd"}, {"14", "dm"}, {"21", "usft"}};
  for (int i = 0; i < COUNT_OF(units); i++)
    if (text_equal(number, units[i][0]))
      return units[i][1];
  return NULL;
}

talik_status dxf_parse(arena *memory, const char *name, const char *bytes, size_t length,
                       dxf_drawing *drawing, talik_error *error) {
  scanner in = {memory, name, .code = -1, .error = error};
  *drawing = (dxf_drawing){0};
  const talik_status status = text_decode(memory, name, bytes, length, &in.rest, error);
  if (status == TALIK_BAD_INPUT)
    return FAIL_INPUT(error, "%s: this is not a drawing in DXF's text form. Save it as 'ASCII DXF'",
                      name);
  TRY(status);
  for (bool is_section = false; !(is_section && is_at(&in, CODE_NAME, "ENTITIES"));) {
    const bool is_unit = is_at(&in, CODE_VARIABLE, "$INSUNITS");
    is_section = is_at(&in, CODE_START, "SECTION");
    TRY(advance(&in));
    drawing->unit = is_unit ? unit_numbered(in.value) : drawing->unit;
    if (is_section && is_at(&in, CODE_NAME, "BLOCKS"))
      TRY(read_blocks(&in));
  }
  while (in.code != CODE_START)
    TRY(advance(&in));
  while (!is_at(&in, CODE_START, "ENDSEC"))
    TRY(read_entity(&in, drawing));
  return TALIK_OK;
}
