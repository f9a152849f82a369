/* The coarsest triangle mesh with the same outline, marked sides and zones. */
#pragma once

#include "ground/geometry/triangles.h"

/* A vertex goes if no feature meets it, or if one runs through it and is straight within the
 * tolerance, which is a length. At a vertex that `is_loose`, which may be NULL, the feature need
 * not be straight. */
talik_status triangles_coarsen(arena *memory, const triangle_mesh *fine, double tolerance,
                               const bool *is_loose, triangle_mesh *coarse);
