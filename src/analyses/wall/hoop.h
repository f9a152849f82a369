/* The elastic stress in a frozen wall, and its strength, at Gauss points and at nodes. */
#pragma once

#include "solvers/fem/problem.h"

typedef struct {
  double (*displacement)[2];    /* [node] */
  double (*stress)[COMPONENTS]; /* [point] */
  double *hoop;                 /* [point] tension positive */
  double *nodal_hoop;           /* [node] */
  double *nodal_strength;       /* [node] unconfined; NaN outside the wall */
  double compression, tension;  /* the largest in the wall, both positive */
  int weakest;                  /* the node with the least strength over compression, or -1 */
  double overshoot;             /* its compression over the largest at the Gauss points around it */
} hoop_field;

/* The wall is the site's material of that index. In a ring the hoop stress runs around the origin;
 * elsewhere it is the most compressive stress in the plane, which at a free face runs along it. */
talik_status hoop_solve(arena *memory, const site *ground, const model *body, int wall,
                        bool is_ring, const talik_options *options, hoop_field *field,
                        talik_error *error);
