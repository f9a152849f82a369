/* The Q8 mesh that holds the stored fields, refined along the mechanism of an upper bound. */
#pragma once

#include "analyses/stability/collapse.h"

/* Refines the mesh a little, and gives it the mechanism. Nothing is solved. */
talik_status mesh_follow(collapse_search *run, const proof *bounds, double accuracy);

/* Solves and refines until the mesh's own factor is near the bounds, so that its stresses and steps
 * belong to the same slide. */
talik_status mesh_approach(collapse_search *run, const proof *bounds, double accuracy);
