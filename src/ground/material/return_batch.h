/* The commonest return, to the smooth Drucker–Prager cone, for LANES points at once. */
#pragma once

#include "base/lanes.h"
#include "ground/material/drucker_prager.h"

#include <math.h>

typedef struct {
  lanes stress[COMPONENTS];
  lanes tangent[3][3];                     /* in the plane: xx, yy and xy */
  lanes flow[COMPONENTS], equivalent_flow; /* the growth of a soil_state */
  plastic_regime regime[LANES];
} batch_response;

static inline bool is_plain_cone(const soil_constants *constants) {
  return constants->surface->return_map == drucker_prager_return && isinf(constants->tension);
}

/* As drucker_prager_return, but of a point at the apex it gives only the regime. */
void drucker_prager_return_batch(talik_vector_path path, const soil_constants *const at[LANES],
                                 const lanes strain[COMPONENTS], batch_response *response);
