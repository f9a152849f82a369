#include "input/formats/dxf.h"

#include "base/angles.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
  CODE_X_SCALE = 41,
  CODE_Y_SCALE = 42,
  CODE_Z_SCALE = 43,
  CODE_COLUMN_STEP = 44,
  CODE_ROW_STEP = 45,
  CODE_ROTATION = 50,
  CODE_COLUMNS = 70,
  CODE_ROWS = 71
};
enum { BLOCK_EXTERNAL = 4 | 8 };

const char *dxf_layer_key(arena *memory, const char *name) {
  char *key = dxf_folded(memory, name);
  for (char *at = key; at && *at; at++)
    *at = (char)(*at == ' ' || *at == '-' ? '_' : *at);
  return key ? key : "";
}

static int by_key(const void *a, const void *b) {
  return strcmp(((const dxf_layer *)a)->key, ((const dxf_layer *)b)->key);
}

static int find_layer(const dxf_drawing *drawing, const char *key) {
  const dxf_layer *found = bsearch(&(dxf_layer){.key = key}, drawing->layers,
                                   (size_t)drawing->layer_count, sizeof *found, by_key);
  return found ? (int)(found - drawing->layers) : -1;
}

int dxf_layer_named(const dxf_drawing *drawing, const char *name) {
  const int layer = find_layer(drawing, dxf_layer_key(drawing->content.file.memory, name));
  return layer >= 0 && drawing->layers[layer].is_present ? layer : -1;
}

/* An INSERT, read once however often its own block is copied. */
typedef struct {
  const dxf_block *block; /* NULL if the drawing lacks its content */
  dxf_frame frame;
  space_point column_step, row_step;
  int columns, rows;
} insertion;

typedef struct {
  int layer;
  insertion *inserted;
} record_facts;

/* A block whose records are being laid out. */
typedef struct {
  const insertion *inserted;
  int record, parent, layer; /* of the INSERT */
  int copy, cell, next;
} level;

typedef struct {
  arena *memory;
  dxf_drawing *drawing;
  record_facts *facts; /* [records] */
  bool *is_open;       /* [blocks] */
  level *levels;       /* [blocks], since none may hold itself */
  int depth, zero_layer;
  talik_error *error;
} layout;

static talik_status list_layers(layout *job) {
  dxf_drawing *drawing = job->drawing;
  const dxf_content *content = &drawing->content;
  const char **keys;
  NEW(job->memory, keys, content->count);
  NEW(job->memory, drawing->layers, content->count + 1);
  dxf_layer *layers = drawing->layers;
  int count = 1;
  layers[0] = (dxf_layer){.name = "0", .key = "0"};
  for (int r = 0; r < content->count; r++) {
    const char *name = content->records[r].layer;
    if (!text_equal(name, layers[count - 1].name))
      layers[count++] = (dxf_layer){.name = name, .key = dxf_layer_key(job->memory, name)};
    keys[r] = layers[count - 1].key;
  }
  qsort(layers, (size_t)count, sizeof *layers, by_key);
  for (int i = 0; i < count; i++)
    if (i == 0 || by_key(&layers[i], &layers[drawing->layer_count - 1]))
      layers[drawing->layer_count++] = layers[i];
  for (int r = 0; r < content->count; r++)
    job->facts[r].layer = find_layer(drawing, keys[r]);
  job->zero_layer = find_layer(drawing, "0");
  return TALIK_OK;
}

/* A block is moved from its base point, scaled, and turned, all in the INSERT's own plane. */
static talik_status read_insertion(layout *job, const dxf_record *record, insertion *read) {
  const dxf_content *content = &job->drawing->content;
  const dxf_block *block = dxf_block_named(content, record->name);
  dxf_values own, head;
  if (!block)
    return TALIK_OK;
  TRY(dxf_read_values(job->memory, &content->file, record, &own, job->error));
  TRY(dxf_read_values(job->memory, &content->file, &content->records[block->first - 1], &head,
                      job->error));
  const double angle = dxf_real(own, CODE_ROTATION, 0) * RADIANS_PER_DEGREE;
  const dxf_frame plane = frame_of_entity(own);
  const dxf_frame turned = frame_within(&plane, &(dxf_frame){dxf_point(own, CODE_X),
                                                             {cos(angle), sin(angle), 0},
                                                             {-sin(angle), cos(angle), 0},
                                                             {0, 0, 1}});
  read->block = dxf_integer(head, CODE_FLAGS, 0) & BLOCK_EXTERNAL && !block->count ? NULL : block;
  read->frame = (dxf_frame){turned.origin, space_scaled(dxf_real(own, CODE_X_SCALE, 1), turned.x),
                            space_scaled(dxf_real(own, CODE_Y_SCALE, 1), turned.y),
                            space_scaled(dxf_real(own, CODE_Z_SCALE, 1), turned.z)};
  read->frame.origin = frame_point(&read->frame, space_scaled(-1, dxf_point(head, CODE_X)));
  read->column_step = space_scaled(dxf_real(own, CODE_COLUMN_STEP, 0), turned.x);
  read->row_step = space_scaled(dxf_real(own, CODE_ROW_STEP, 0), turned.y);
  read->columns = (int)fmax(1, dxf_integer(own, CODE_COLUMNS, 1));
  read->rows = (int)fmax(1, dxf_integer(own, CODE_ROWS, 1));
  return TALIK_OK;
}

static talik_status check_room(const layout *job) {
  if (job->drawing->entity_count + job->drawing->copy_count <= MOST_DXF_ENTITIES)
    return TALIK_OK;
  return FAIL_INPUT(job->error,
                    "%s: with the copies of its blocks, the drawing has more than %d entities. "
                    "Save the section alone",
                    job->drawing->content.file.name, MOST_DXF_ENTITIES);
}

/* Starts the next copy of a block that is inserted in rows and columns. */
static talik_status start_copy(layout *job, level *at) {
  dxf_drawing *drawing = job->drawing;
  const insertion *inserted = at->inserted;
  const dxf_record *record = &drawing->content.records[at->record];
  const dxf_copy parent = drawing->copies[at->parent];
  const int row = at->cell / inserted->columns, column = at->cell % inserted->columns;
  dxf_frame frame = inserted->frame;
  frame.origin =
      space_add(space_add(frame.origin, column, inserted->column_step), row, inserted->row_step);
  TRY(check_room(job));
  at->copy = drawing->copy_count;
  at->next = 0;
  at->cell++;
  APPEND(job->memory, drawing->copies, drawing->copy_count,
         (dxf_copy){record, at->parent, at->layer, frame_within(&parent.frame, &frame),
                    parent.is_clipped || record->is_clipped,
                    parent.is_invisible || record->is_invisible});
  return TALIK_OK;
}

/* What a block has on the layer 0 stands on the layer that the block is inserted on. */
static talik_status place(layout *job, int index, int copy) {
  dxf_drawing *drawing = job->drawing;
  const dxf_record *record = &drawing->content.records[index];
  record_facts *facts = &job->facts[index];
  const int layer = facts->layer == job->zero_layer ? drawing->copies[copy].layer : facts->layer;
  const bool is_annotation = dxf_is_annotation(record);
  if (!is_annotation && text_equal(record->kind, "INSERT") && !facts->inserted) {
    NEW(job->memory, facts->inserted, 1);
    TRY(read_insertion(job, record, facts->inserted));
  }
  const dxf_block *block = facts->inserted ? facts->inserted->block : NULL;
  drawing->layers[layer].is_present = true;
  if (!block) {
    TRY(check_room(job));
    APPEND(job->memory, drawing->entities, drawing->entity_count, (dxf_entity){index, layer, copy});
    drawing->layers[layer].is_drawn |= !is_annotation;
    return TALIK_OK;
  }
  bool *is_open = &job->is_open[block - drawing->content.blocks];
  if (*is_open)
    return FAIL_INPUT(job->error, "%s: the block '%s' holds itself. Repair the drawing with AUDIT",
                      dxf_place(&drawing->content.file, &record->start), record->name);
  *is_open = true;
  job->levels[job->depth] = (level){facts->inserted, index, copy, layer, 0, 0, 0};
  return start_copy(job, &job->levels[job->depth++]);
}

/* Without recursion, so that blocks may lie within blocks to any depth. */
static talik_status lay_out_blocks(layout *job) {
  while (job->depth > 0) {
    level *at = &job->levels[job->depth - 1];
    const dxf_block *block = at->inserted->block;
    if (at->next < block->count) {
      TRY(place(job, block->first + at->next++, at->copy));
    } else if (at->cell / at->inserted->columns < at->inserted->rows) {
      TRY(start_copy(job, at));
    } else {
      job->is_open[block - job->drawing->content.blocks] = false;
      job->depth--;
    }
  }
  return TALIK_OK;
}

/* A layer also counts as drawn if a block with lines is inserted on it. */
static talik_status mark_layers_of_blocks(const layout *job) {
  dxf_drawing *drawing = job->drawing;
  bool *has_lines;
  NEW(job->memory, has_lines, drawing->copy_count);
  for (int e = 0; e < drawing->entity_count; e++)
    has_lines[drawing->entities[e].copy] |=
        !dxf_is_annotation(&drawing->content.records[drawing->entities[e].record]);
  for (int c = drawing->copy_count - 1; c > 0; c--) {
    const dxf_copy *copy = &drawing->copies[c];
    has_lines[copy->parent] |= has_lines[c];
    drawing->layers[copy->layer].is_drawn |= has_lines[c];
  }
  return TALIK_OK;
}

talik_status dxf_parse(arena *memory, const char *name, const char *bytes, size_t length,
                       dxf_drawing *drawing, talik_error *error) {
  layout job = {.memory = memory, .drawing = drawing, .error = error};
  const dxf_content *content = &drawing->content;
  *drawing = (dxf_drawing){0};
  TRY(dxf_read_content(memory, name, bytes, length, &drawing->content, error));
  NEW(memory, job.facts, content->count);
  NEW(memory, job.is_open, content->block_count);
  NEW(memory, job.levels, content->block_count);
  TRY(list_layers(&job));
  APPEND(memory, drawing->copies, drawing->copy_count,
         (dxf_copy){.layer = job.zero_layer, .frame = WORLD_FRAME});
  for (int i = 0; i < content->model_count; i++) {
    TRY(place(&job, content->model[i], 0));
    TRY(lay_out_blocks(&job));
  }
  return mark_layers_of_blocks(&job);
}
