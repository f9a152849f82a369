/* Cuts tiles where a material's laws jump or kink, so that a seam is the same as a law or as a
 * layer. */
#pragma once

#include "ground/material/law_bounds.h"
#include "solvers/bounds/tiling.h"

/* Gives a tile's temperatures and positions. */
typedef void region_finder(const void *context, int tile, law_region *region);

talik_status tiling_cut_at_laws(tiling *tiles, region_finder *find, const void *context);

/* For the zone of a tile that has been cut so. */
uint64_t law_branches(const material *laws, const law_region *region);

/* Whether a material's soil can differ between two points of the tiles. */
static inline bool tiling_law_varies(const tiling *tiles, const material *laws) {
  return laws->varies_in_space ||
         (tiles->body->nodal_temperature && material_needs_temperature(laws));
}
