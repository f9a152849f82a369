/* A dense, noisy survey of a level line, reduced to the corners of the ground. */
#pragma once

#include "ground/geometry/polyline.h"

/* A line with no more points is taken to be typed, and so free of noise. */
enum { MOST_TYPED_POINTS = 50 };

/* Nor is a line of up to so many thinned unless the case asks: at such a spacing a real swell of
 * the ground cannot be told from noise. */
enum { MOST_KEPT_POINTS = 200 };

typedef struct {
  double tolerance; /* that the line was thinned to */
  double noise;     /* the estimated standard deviation of the levels */
  int spike_count;  /* points far from their neighbours, which were left out */
  bool was_sorted;  /* the points came in no order */
} thinning;

/* Gives the line from left to right, within `tolerance` of the ground that is left when the noise
 * is averaged out. A tolerance of 0 is chosen from the noise. Refuses a line that turns back. */
talik_status line_thin(arena *memory, polyline *line, double tolerance, thinning *done,
                       talik_error *error);
