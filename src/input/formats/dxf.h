/* A DXF drawing with its blocks laid out: each entity, its layer, and where it stands. */
#pragma once

#include "input/formats/dxf_shapes.h"

typedef struct {
  const char *name, *key;
  bool is_present; /* something stands on it */
  bool is_drawn;   /* and is more than annotation */
} dxf_layer;

/* One copy of a block. The first of a drawing's is model space itself. */
typedef struct {
  const dxf_record *insert; /* NULL for the first */
  int parent, layer;
  dxf_frame frame;
  bool is_clipped, is_invisible; /* itself, or within one that is */
} dxf_copy;

/* An INSERT is among the entities only if the drawing lacks its block's content. */
typedef struct {
  int record, layer, copy;
} dxf_entity;

typedef struct {
  dxf_content content;
  int layer_count, copy_count, entity_count;
  dxf_layer *layers; /* by key */
  dxf_copy *copies;  /* each after its parent */
  dxf_entity *entities;
} dxf_drawing;

/* `name` is for messages. The drawing goes on using `bytes`, which must end with a further NUL. */
talik_status dxf_parse(arena *memory, const char *name, const char *bytes, size_t length,
                       dxf_drawing *drawing, talik_error *error);

/* What is the same for all spellings of a layer's name: draughtsmen write "Water Table" for
 * water_table. */
const char *dxf_layer_key(arena *memory, const char *name);

/* The index of the layer, or -1 if nothing stands on it. */
int dxf_layer_named(const dxf_drawing *drawing, const char *name);
