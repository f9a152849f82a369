/* A DXF drawing that a case names, and the lines on those of its layers that the case uses. */
#pragma once

#include "input/formats/dxf.h"
#include "input/formats/reader.h"

typedef struct {
  bool is_used, has_points;
  drawn_lines lines; /* in the drawing's unit; a source is the index of an entity */
  double rise;       /* out of the section's plane, summed over the lines */
  int kind_count;
  const char **kinds; /* of its annotation */
} layer_content;

typedef struct {
  reader *in;
  const node *at; /* the first key that names it */
  const char *path;
  dxf_drawing dxf;
  layer_content *layers;    /* [dxf.layer_count] */
  bounding_box box;         /* of the lines that are used */
  const char *foreign_unit; /* in which it was read, if that is not metric */
} drawing;

talik_status drawing_open(reader *in, const node *at, const char *path, drawing *opened,
                          talik_error *error);

/* Reads all that lies on the layers that are marked as used, in the plane of the section. */
talik_status drawing_gather(drawing *from, talik_error *error);

/* "a.dxf:120: the LINE on the layer 'clay'" */
const char *drawing_describe(const drawing *from, int layer, const drawn_line *line);
