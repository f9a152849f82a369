/* The entities and blocks of a DXF file. An entity's numbers are read only when they are needed, so
 * that a fault on a layer which is not used does no harm. */
#pragma once

#include "ground/geometry/curves.h"
#include "input/formats/dxf_groups.h"

enum { MOST_DXF_ENTITIES = 1000000 };

typedef struct {
  const char *kind, *layer;
  const char *name; /* of a block, or of the one that is inserted */
  dxf_group start;
  bool is_on_paper, is_invisible;
  bool is_clipped; /* an inserted block of which only a part shows */
  uint64_t handle;
} dxf_record;

typedef struct {
  const char *name, *key; /* the second in small letters */
  int first, count;       /* of the records; the one before them is the block's own */
} dxf_block;

typedef struct {
  dxf_file file;
  const char *unit; /* its spelling; NULL if the drawing names none that a section could have */
  int count, block_count, model_count, text_count;
  dxf_record *records;
  dxf_block *blocks;  /* by key, and then by name */
  int *model;         /* the records that are in no block */
  const char **texts; /* all that is written anywhere in the drawing */
} dxf_content;

talik_status dxf_read_content(arena *memory, const char *name, const char *bytes, size_t length,
                              dxf_content *content, talik_error *error);

/* The block of that name, or else of that name in another letter case, or NULL. */
const dxf_block *dxf_block_named(const dxf_content *content, const char *name);

typedef struct {
  int code; /* 0 starts a vertex of an old polyline */
  double number;
} dxf_value;

typedef struct {
  int count;
  const dxf_value *items;
} dxf_values;

talik_status dxf_read_values(arena *memory, const dxf_file *file, const dxf_record *record,
                             dxf_values *values, talik_error *error);

/* The index of the first value with the code, or the count. */
int dxf_find(dxf_values values, int code);
dxf_values dxf_slice(dxf_values values, int from, int to);
double dxf_real(dxf_values values, int code, double fallback);
int dxf_integer(dxf_values values, int code, int fallback);
/* The point whose x has the code. Its y and z have that code plus 10 and 20. */
space_point dxf_point(dxf_values values, int code);
/* All such points. */
talik_status dxf_points(arena *memory, dxf_values values, int code, space_line *points);
