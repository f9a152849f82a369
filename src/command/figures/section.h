/* The meshed ground of a result, as far as a picture needs it. */
#pragma once

#include "command/draw/frame.h"
#include "ground/geometry/polyline.h"
#include "input/formats/result_mesh.h"

typedef struct {
  const talik_result *result;
  const mesh *grid;
  int material_count, interface_count;
  int *material_of;              /* [element] */
  const char **material_names;   /* [material_count] NULL where the result names none */
  int *interfaces;               /* [interface_count] sides between two materials */
  polyline slip, water_table;    /* may be empty */
  polyline water_line;           /* of seepage: the ends of its pieces; may be empty */
  const int *fixed;              /* [2 * node]; may be NULL */
  const double *freezing_points; /* [material_count] */
  const double *monitor;         /* x and y; may be NULL */
  const mesh *true_grid;         /* if `grid` is flattened; else NULL */
} section;

talik_status section_of(arena *memory, const talik_result *result, section *ground,
                        talik_error *error);

extent section_whole(const section *ground);
/* Frames the slip surface and the ground above it, or else the whole. */
extent section_around_mechanism(const section *ground);

/* Whether the slide is so long and thin that at true scale it would be a single line. */
bool section_has_thin_slide(const section *ground);

/* The same ground with each level counted from the surface above it. */
talik_status section_flatten(arena *memory, const section *ground, section *flat);

/* The same, and every face of the ground that is not level; without one, the whole. */
extent section_around_slope(const section *ground);

/* An n × 2 dataset, or an empty line. */
talik_status result_polyline(arena *memory, const talik_result *result, const char *path,
                             polyline *line);
