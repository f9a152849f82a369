/* Checks a section's lines, finds its part at a point, and meshes it. */
#pragma once

#include "base/progress.h"
#include "ground/meshing/geometry_lines.h"

/* Turns lines to run from left to right, closes small gaps, and refuses what cannot be ground. */
talik_status geometry_check(arena *memory, geometry *section, talik_error *error);

/* Tidies a line that gives a level for each x, and refuses one that does not. */
talik_status level_line_check(polyline *line, double tolerance, const char *place,
                              talik_error *error);

/* Surveyed lines are known only to their tolerance. Lays one that is thinned to `thinned_to` on the
 * surface wherever the two cannot be told apart. */
talik_status geometry_settle(arena *memory, const geometry *section, polyline *line,
                             double thinned_to);

/* The layer at a point of the ground, or layer_count plus the index of a region. */
int geometry_part_at(const geometry *section, point at);

/* Meshes a checked geometry through Gmsh. The surfaces are named after the layers and regions, and
 * the curves base, left, right and surface; and underside, if regions rest on more than a level
 * base. */
talik_status geometry_mesh(arena *memory, const geometry *section, interrupt_flag interrupt,
                           mesh **grid, talik_error *error);
