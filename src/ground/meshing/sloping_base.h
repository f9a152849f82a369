/* Ground on a base that is a line of points. */
#pragma once

#include "ground/meshing/geometry_lines.h"

/* Of the section's base, sloping or not. */
double base_level(const geometry *section, double x);

/* Sets the outline. Where the base comes out at the surface, the ground and its surface end. Both
 * lines must run from left to right. */
talik_status outline_over_sloping_base(arena *memory, geometry *section, talik_error *error);
