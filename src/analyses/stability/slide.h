/* How large a mechanism's slide is, and where. */
#pragma once

#include "analyses/stability/collapse.h"

typedef struct {
  double depth;  /* of the slip surface; or without one, of the ground that moves */
  double area;   /* weighted by the speed, of which the largest is 1 */
  point centre;  /* likewise */
  double relief; /* the height of the surface's highest point over its lowest */
} slide_size;

/* The state must have a mechanism. */
talik_status slide_measure(arena *memory, const site *ground, const limit_state *limit,
                           slide_size *slide);

/* Whether it is a skin or a slough beside the slope. */
bool slide_is_trivial(const slide_size *slide);
