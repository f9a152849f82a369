/* Parts the ground that slides from the ground that stays, along the shear between them. */
#pragma once

#include "solvers/bounds/linear_mechanism.h"

/* [node] 0 in ground that stays, 1 in ground that slides, and ½ in the middle of the band between
 * them. It is 0 throughout if nothing shears. */
talik_status sliding_share_of(arena *memory, const linear_mechanism *field, double **share);
