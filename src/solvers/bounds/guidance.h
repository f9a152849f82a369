/* Carries the upper bound's mechanism over to a Q8 mesh. */
#pragma once

#include "solvers/bounds/bound.h"

/* Points that are spread as the mechanism's shear is, each for an equal share of it. */
typedef struct {
  int count;
  point *points;
} shear_cloud;

talik_status shear_cloud_of(arena *memory, const bound *upper, shear_cloud *cloud);

/* Adds to `shear`, at the model's Gauss points, a field whose integral is 1. */
talik_status shear_cloud_deposit(arena *scratch, const shear_cloud *cloud, const model *body,
                                 double *shear);

/* [node] The mechanism's velocity, as a share of its fastest. */
talik_status upper_velocity_at_nodes(arena *scratch, const bound *upper, const mesh *grid,
                                     double (*velocity)[2]);
