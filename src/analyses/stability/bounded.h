/* A factor from strict bounds, on triangles that are refined until they meet. */
#pragma once

#include "analyses/stability/collapse.h"

/* The factor is the middle of the bounds, or the lower one where they stay apart. With only one
 * bound it is that one, and with none it is the mesh's own. */
talik_status collapse_bound(collapse_search *run, double accuracy);

/* Whether there are two bounds, but no value within the accuracy of both. */
bool bounds_are_apart(const proof *found, double accuracy);

proof_settings collapse_proof_settings(const collapse_search *run, double accuracy);

/* What the bounds' programs take from a search. */
plastic_body collapse_bound_body(const collapse_search *run);

talik_status collapse_find_bounds(collapse_search *run, const tiling *tiles,
                                  const proof_settings *settings, proof *found);
