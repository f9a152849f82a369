/* The soil of a bound's triangle, between bounds that hold at all its points. */
#pragma once

#include "solvers/bounds/overlay.h"

typedef struct {
  soil typical;             /* at one of its points */
  soil ground[BOUND_SIDES]; /* the weakest and the strongest, but for the cohesion and the weight */
  double cohesion[BOUND_SIDES][3], unit_weight[BOUND_SIDES][3];
  bool is_enclosed; /* else a law has no finite bounds here, and the members above are not set */
} triangle_soil;

/* `points` is scratch, with room for six for each piece. */
talik_status triangle_soil_find(const overlay *over, bracketed_point *points, triangle_soil *found,
                                talik_error *error);

/* In a period, that soil also holds where the ground is colder, but only down to this temperature.
 */
double triangle_soil_reach(const overlay *over);

/* The weakest soil at any temperature in a range. `found` comes with its `typical` soil. */
talik_status triangle_soil_between(const overlay *over, double coldest, double warmest,
                                   bracketed_point *points, triangle_soil *found);
