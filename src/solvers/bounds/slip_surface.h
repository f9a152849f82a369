/* The slip surface of a collapse mechanism: the jump, or the middle of the shear band, that parts
 * the moving ground from the ground at rest. */
#pragma once

#include "ground/geometry/polyline.h"
#include "solvers/bounds/bound.h"

typedef struct {
  polyline line;   /* from its lower end; empty if the mechanism has no such band */
  bool is_diffuse; /* the ground shears as a whole, so there is no line */
  /* Of the body that slides on the line; or without a line, of the faster ground. */
  double depth; /* the greatest, straight down from the ground surface */
  double area;
  point centre;
  double from, to;     /* the range in x of all the ground that slides, on this line or another */
  double band_width;   /* the median along the line, with 0 for a jump */
  double element_size; /* likewise, as the root of an element's area */
} slip_surface;

/* Where several bodies slide, the longest surface is taken. What cannot be measured is NaN. */
talik_status slip_surface_of_bound(arena *memory, const bound *upper, slip_surface *slip);

/* `velocity` holds x and y by node. */
talik_status slip_surface_of_mesh(arena *memory, const model *body, const double *velocity,
                                  slip_surface *slip);
