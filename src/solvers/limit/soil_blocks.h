/* The kinds of block that hold the stress at a point of soil, as x = (p, q, τ, σzz), with
 * p = (σxx + σyy)/2 and q = (σxx − σyy)/2. The data of each is a `soil`. One that dilates less
 * than its friction enters through Davis's reduction. */
#pragma once

#include "ground/material/soil.h"
#include "solvers/limit/block.h"

#include <math.h>

/* The stresses in the plane, which are all that a limit load depends on. */
extern const block_kind plane_stress_block;

/* A compression of −2p along one direction, where the soil bears no tension. */
extern const block_kind uniaxial_block;

/* A Gauss point of an element that may lock. Only an elastoplastic state needs its σzz. */
extern const block_kind gauss_point_block;

/* A block's `stress_share`, from the depth of a point and the height of the ground. */
static inline double stress_share_at(const soil *ground, double depth, double height) {
  const double least = 1e-6, weight = ground->unit_weight;
  return weight > 0 ? fmin(1, fmax(least, (depth + ground->cohesion / weight) / height)) : 1;
}
