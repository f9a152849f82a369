/* What a model of soil must give: its yield surface, and the return to it. */
#pragma once

#include "ground/material/elasticity.h"

#include <stdbool.h>

/* With p = (σxx + σyy)/2, q = (σxx − σyy)/2 and τ = σxy:
 *
 *   ‖(in_plane q, in_plane τ, out_of_plane (σzz − p))‖ ≤ strength − by_p p − by_z σzz. */
typedef struct {
  double strength, by_p, by_z, in_plane, out_of_plane;
} stress_cone;

enum { MOST_SURFACE_CONES = 3 };

typedef struct yield_surface {
  const char *name; /* in a case */
  /* Writes the surface as cones, for a cohesion of 1 and an angle, and returns their count. The
   * first decides collapse in plane strain. Any others only keep σzz within limits. */
  int (*cones)(double sine, double cosine, stress_cone cones[MOST_SURFACE_CONES]);
  /* The implicit return of a trial elastic strain, without a cut-off. */
  void (*return_map)(const soil_constants *constants, const double strain[COMPONENTS],
                     soil_response *response);
  /* The return takes principal strains, in falling order, as xx, yy and zz, and no shear. */
  bool is_principal;
} yield_surface;
