/* The lines of a drawing in AutoCAD's text format. */
#pragma once

#include "ground/geometry/polyline.h"

typedef struct {
  const char *layer;
  const char *unread; /* the kind of an entity that is no line, such as SPLINE; else NULL */
  int line;           /* of the file, at which it starts */
  polyline points;    /* in the drawing's unit; arcs are cut into chords */
  double rise;        /* the range of its z, which the points leave out */
  bool is_closed;
} dxf_entity;

typedef struct {
  const char *unit; /* its spelling; NULL if the drawing names none that a section could have */
  int count;
  dxf_entity *entities; /* of model space, without text, dimensions and hatching */
} dxf_drawing;

/* `name` is for messages. */
talik_status dxf_parse(arena *memory, const char *name, const char *bytes, size_t length,
                       dxf_drawing *drawing, talik_error *error);
