/* How large a mechanism's slide is, and where. */
#pragma once

#include "analyses/stability/collapse.h"
#include "solvers/bounds/slip_surface.h"

typedef struct {
  /* Of the body on the slip surface; or without one, of the ground that moves. */
  double depth, area;
  point centre;
  double from, to; /* the range in x of all the ground that slides */
  double relief;   /* the height of the surface's highest point over its lowest */
} slide_size;

/* That of the upper bound, if the state has one, and else that of the mesh's mechanism, which it
 * must then have. */
talik_status slide_surface(arena *memory, const limit_state *limit, slip_surface *slip);
talik_status slide_measure(arena *memory, const site *ground, const limit_state *limit,
                           slide_size *slide);

/* The bound must have a field. */
talik_status slide_of_bound(arena *memory, const site *ground, const bound *upper,
                            slide_size *slide);

/* Whether the state's slide is a skin or a slough beside the slope, and was not asked for by a load
 * or a moving support. If so, `deeper` is the least depth of a slide that would matter; else 0. */
talik_status slide_judge(arena *memory, const limit_state *limit, slide_size *slide,
                         double *deeper);
