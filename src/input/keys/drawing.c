#include "input/keys/drawing.h"

#include "input/formats/file.h"

#include <math.h>

enum { LARGEST_DRAWING = 100 << 20, MOST_PIECES = 200000 };

static const double farthest = 1e12;

/* Lines that leave a plane by more than this share of their size are not drawn in it. */
static const double flat_share = 0.01, upright_share = 1e-5;

talik_status drawing_open(reader *in, const node *at, const char *path, drawing *opened,
                          talik_error *error) {
  char *bytes;
  size_t length;
  *opened = (drawing){.in = in, .at = at, .path = path, .box = EMPTY_BOX};
  TRY(file_read(in->memory, path, LARGEST_DRAWING, &bytes, &length, error));
  TRY(dxf_parse(in->memory, path, bytes, length, &opened->dxf, error));
  NEW(in->memory, opened->layers, opened->dxf.layer_count);
  return TALIK_OK;
}

static const dxf_record *record_of(const drawing *from, int entity) {
  return &from->dxf.content.records[from->dxf.entities[entity].record];
}

static const char *describe(const drawing *from, int layer, int entity) {
  const dxf_record *record = record_of(from, entity);
  return text_format(from->in->memory, "%s: the %s on the layer '%s'",
                     dxf_place(&from->dxf.content.file, &record->start), record->kind,
                     from->dxf.layers[layer].name);
}

const char *drawing_describe(const drawing *from, int layer, const drawn_line *line) {
  return describe(from, layer, line->source);
}

typedef struct {
  dxf_stroke stroke;
  int layer, entity;
  space_point extent;
} placed_stroke;

typedef struct {
  drawing *from;
  arena *memory;
  dxf_shape *shapes; /* [records], each read when it is first needed */
  int count, point_count;
  placed_stroke *strokes;
  space_point low, high;
  bool has_warned_of_hidden, has_warned_of_block;
  talik_error *error;
} gathering;

static void space_extend(space_point *low, space_point *high, space_point at) {
  *low = (space_point){fmin(low->x, at.x), fmin(low->y, at.y), fmin(low->z, at.z)};
  *high = (space_point){fmax(high->x, at.x), fmax(high->y, at.y), fmax(high->z, at.z)};
}

static talik_status place_stroke(gathering *job, int layer, int entity, const dxf_stroke *given) {
  const dxf_frame *frame = &job->from->dxf.copies[job->from->dxf.entities[entity].copy].frame;
  placed_stroke placed = {*given, layer, entity, {0, 0, 0}};
  space_line *path = &placed.stroke.path;
  space_point low = {INFINITY, INFINITY, INFINITY}, high = space_scaled(-1, low);
  job->point_count += path->count;
  if (job->point_count > MOST_CURVE_POINTS || job->count == MOST_PIECES)
    return FAIL_INPUT(job->error,
                      "%s passes the limit of %d lines, or %d points, on the layers that are used. "
                      "Join the lines, or simplify them",
                      describe(job->from, layer, entity), MOST_PIECES, MOST_CURVE_POINTS);
  NEW(job->memory, path->points, path->count);
  for (int i = 0; i < path->count; i++) {
    path->points[i] = frame_point(frame, given->path.points[i]);
    if (!(space_length(path->points[i]) < farthest))
      return FAIL_INPUT(job->error, "%s has a point that is out of range. Draw it again",
                        describe(job->from, layer, entity));
    space_extend(&low, &high, path->points[i]);
  }
  path->sag *= fmax(space_length(frame->x), space_length(frame->y));
  placed.extent = space_add(high, -1, low);
  if (space_length(placed.extent) == 0)
    return TALIK_OK;
  space_extend(&job->low, &job->high, low);
  space_extend(&job->low, &job->high, high);
  APPEND(job->memory, job->strokes, job->count, placed);
  return TALIK_OK;
}

static talik_status note_annotation(arena *memory, const dxf_record *record, layer_content *layer) {
  const char *kind = record->is_on_paper ? "paper space" : record->kind;
  layer->has_points |= text_equal(kind, "POINT");
  for (int k = 0; k < layer->kind_count; k++)
    if (text_equal(layer->kinds[k], kind))
      return TALIK_OK;
  APPEND(memory, layer->kinds, layer->kind_count, kind);
  return TALIK_OK;
}

static talik_status take_entity(gathering *job, int layer, int entity) {
  drawing *from = job->from;
  const dxf_record *record = record_of(from, entity);
  const dxf_copy *copy = &from->dxf.copies[from->dxf.entities[entity].copy];
  dxf_shape *shape = &job->shapes[from->dxf.entities[entity].record];
  if (dxf_is_annotation(record))
    return note_annotation(from->in->memory, record, &from->layers[layer]);
  if (text_equal(record->kind, "INSERT"))
    return FAIL_INPUT(job->error,
                      "%s is of the block '%s', whose content is not in this file. Bind the "
                      "reference, and save the drawing again",
                      describe(from, layer, entity), record->name);
  if (copy->is_clipped)
    return FAIL_INPUT(job->error,
                      "%s is in a block that is clipped, so only a part of it may show. Explode "
                      "the block, and trim its lines",
                      describe(from, layer, entity));
  if ((record->is_invisible || copy->is_invisible) && !job->has_warned_of_hidden) {
    reader_warn(from->in, from->at, "%s is invisible, but is read. If it is not meant, delete it",
                describe(from, layer, entity));
    job->has_warned_of_hidden = true;
  }
  if (!shape->memory)
    TRY(dxf_read_shape(&from->dxf.content.file, record, from->dxf.layers[layer].name, shape,
                       job->error));
  for (int s = 0; s < shape->count; s++)
    TRY(place_stroke(job, layer, entity, &shape->strokes[s]));
  return TALIK_OK;
}

/* A block's lines keep their own layers. But if it is inserted on a layer that is used, and would
 * give nothing to any such layer, they are taken to lie on that one. */
static talik_status take_entities(gathering *job) {
  const drawing *from = job->from;
  const dxf_drawing *dxf = &from->dxf;
  bool *gives;
  int *hosts; /* the nearest copy that is inserted on a layer in use, or 0 */
  NEW(job->memory, gives, dxf->copy_count);
  NEW(job->memory, hosts, dxf->copy_count);
  for (int e = 0; e < dxf->entity_count; e++)
    gives[dxf->entities[e].copy] |=
        from->layers[dxf->entities[e].layer].is_used && !dxf_is_annotation(record_of(from, e));
  for (int c = dxf->copy_count - 1; c > 0; c--)
    gives[dxf->copies[c].parent] |= gives[c];
  for (int c = 1; c < dxf->copy_count; c++)
    hosts[c] =
        from->layers[dxf->copies[c].layer].is_used && !text_equal(dxf->copies[c].insert->layer, "0")
            ? c
            : hosts[dxf->copies[c].parent];
  for (int e = 0; e < dxf->entity_count; e++) {
    const int layer = dxf->entities[e].layer, host = hosts[dxf->entities[e].copy];
    if (from->layers[layer].is_used)
      TRY(take_entity(job, layer, e));
    if (from->layers[layer].is_used || !host || dxf_is_annotation(record_of(from, e)))
      continue;
    if (!job->has_warned_of_block)
      reader_warn(from->in, from->at,
                  "%s is in the block '%s', which is inserted on the layer '%s'. It is %s. Put it "
                  "on the layer that it belongs to",
                  describe(from, layer, e), dxf->copies[host].insert->name,
                  dxf->layers[dxf->copies[host].layer].name,
                  gives[host] ? "not read" : "read as lying on that one");
    job->has_warned_of_block = true;
    if (!gives[host])
      TRY(take_entity(job, dxf->copies[host].layer, e));
  }
  return TALIK_OK;
}

/* The axes along the section, up it, and across it. */
static dxf_frame choose_plane(const gathering *job) {
  const dxf_frame world = WORLD_FRAME;
  const space_point extent = space_add(job->high, -1, job->low);
  const double thin = upright_share * space_length(extent);
  const bool is_upright = extent.z > thin && fmin(extent.x, extent.y) <= thin;
  if (is_upright)
    reader_note(job->from->in, job->from->at, "the drawing stands in the %s–z plane, so z is up",
                extent.x > thin ? "x" : "y");
  else if (fmax(extent.y, extent.z) <= thin && job->low.z != 0 && job->count)
    reader_warn(job->from->in, job->from->at,
                "the line is level, so it does not show which way is up. It is read at y = %.8g, "
                "but it also has z = %.8g. If that is its level, type it",
                job->low.y, job->low.z);
  if (!is_upright)
    return world;
  return extent.x > thin ? (dxf_frame){.x = world.x, .y = world.z, .z = world.y}
                         : (dxf_frame){.x = world.y, .y = world.z, .z = world.x};
}

static double along(space_point axis, space_point at) {
  return axis.x * at.x + axis.y * at.y + axis.z * at.z;
}

static talik_status lay_flat(const gathering *job) {
  drawing *from = job->from;
  arena *memory = from->in->memory;
  const dxf_frame plane = choose_plane(job);
  for (const placed_stroke *at = job->strokes; at && at < job->strokes + job->count; at++) {
    const space_line *path = &at->stroke.path;
    layer_content *layer = &from->layers[at->layer];
    drawn_line flat = {{path->count, NULL}, at->stroke.form, path->sag, at->entity};
    NEW(memory, flat.line.points, path->count);
    for (int i = 0; i < path->count; i++) {
      flat.line.points[i] =
          (point){along(plane.x, path->points[i]), along(plane.y, path->points[i])};
      box_extend(&from->box.low, &from->box.high, flat.line.points[i]);
    }
    layer->rise += along(plane.z, at->extent);
    APPEND(memory, layer->lines.lines, layer->lines.count, flat);
  }
  for (const placed_stroke *at = job->strokes; at && at < job->strokes + job->count; at++)
    if (along(plane.z, at->extent) > 0 &&
        from->layers[at->layer].rise > flat_share * box_size(from->box))
      return FAIL_INPUT(job->error,
                        "%s is not flat: the layer rises by %.3g in z. Draw the section in the "
                        "plane of two axes, with y or z as the level",
                        describe(from, at->layer, at->entity), from->layers[at->layer].rise);
  return TALIK_OK;
}

talik_status drawing_gather(drawing *from, talik_error *error) {
  gathering job = {.from = from,
                   .low = {INFINITY, INFINITY, INFINITY},
                   .high = {-INFINITY, -INFINITY, -INFINITY},
                   .error = error};
  NEW_ARENA(from->in->memory, job.memory);
  NEW(job.memory, job.shapes, from->dxf.content.count);
  TRY(take_entities(&job));
  TRY(lay_flat(&job));
  arena_free(job.memory);
  return TALIK_OK;
}
