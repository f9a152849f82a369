/* A section as an engineer draws it: a surface over a base, in layers, with regions laid over them;
 * or regions alone. */
#pragma once

#include "ground/geometry/polyline.h"
#include "ground/mesh/mesh.h"

typedef struct {
  const char *name, *place;
  polyline line; /* a layer's bottom, with no points for the last layer; or a region's outline */
  double thinned_to; /* the tolerance of a surveyed line; 0 for one that is exact */
  bool is_parallel;  /* to the line above, at a given thickness */
  bool is_implied;   /* a layer that no key names, and that regions may cover */
  bool is_lens;      /* a region that may lie within another */
  int host;          /* set by geometry_check: the smallest region about a lens, or else -1 */
} geometry_part;

typedef struct {
  const char *place, *surface_place;
  polyline surface;   /* no points if regions make the whole */
  double thinned_to;  /* the surface, as for a part */
  double base;        /* its level, or its lowest */
  polyline base_line; /* no points if it is level */
  bool is_on_bedrock; /* the base is real */
  int layer_count, region_count, guide_count, mark_count;
  geometry_part *layers, *regions; /* layers from the top down */
  polyline *guides;                /* further lines that element sides should follow */
  double *marks;                   /* abscissae at which the surface should have a node */
  double size;                     /* of the elements near the slope; 0 to choose it */
  double active_depth;    /* that heat flow must resolve below the surface; 0 if there is none */
  double start_depth;     /* of a front that is there when heat flow starts; 0 if there is none */
  bool is_finely_layered; /* within those depths, for the rate of thaw as well */
  bool has_seepage;       /* which passes through the whole depth */
  /* Set by geometry_check. */
  polyline outline; /* of the ground between surface and base */
  point lowest, highest;
  double tolerance;
} geometry;
