/* The noise in a survey's levels: its size, and the ground beneath it. The points run from left to
 * right. */
#pragma once

#include "ground/geometry/polyline.h"

typedef struct {
  double deviation; /* the standard deviation of one level */
  /* That of independent noise which would be as slow to average out. It is the larger where
   * neighbours share their errors, as they do when sampled from a coarser grid. */
  double long_run;
} survey_noise;

talik_status noise_of(arena *scratch, const polyline *line, survey_noise *noise);

/* Removes points that stand more than `height` above or below most of their neighbours, and too
 * steeply to be a crest or a ditch. Gives their number. */
talik_status remove_spikes(arena *scratch, polyline *line, double height, int *count);

/* A vertex of a fitted line, and the surveyed point that it stands for. */
typedef struct {
  point at;
  int index;
} knot;

/* Cuts the line into runs that are straight but for the noise. Gives both ends of
 * each run's least-squares line, so the piece between two runs may be a step. */
talik_status straight_runs(arena *scratch, const polyline *line, survey_noise noise, knot **knots,
                           int *count);
