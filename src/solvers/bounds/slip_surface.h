/* The slip surface of a collapse mechanism: the middle of the shear band that parts the moving
 * ground from the ground at rest. */
#pragma once

#include "ground/geometry/polyline.h"
#include "ground/mesh/mesh.h"

typedef struct {
  polyline line;       /* from its lower end; empty if the mechanism has no such band */
  double depth;        /* the greatest, straight down from the ground surface */
  double area;         /* of the ground that slides */
  double band_width;   /* the median along the line */
  double element_size; /* likewise, as the root of an element's area */
  bool is_diffuse;     /* the ground shears as a whole, so there is no line */
} slip_surface;

/* `velocity` holds x and y by node, and `shear` its largest shear strain rate by Gauss point. Where
 * several bodies slide, the longest surface is taken. */
talik_status slip_surface_trace(arena *memory, const mesh *grid, const gauss_rule *rule,
                                const double *velocity, const double *shear, slip_surface *slip);
