/* The levels to which water fills the hollows of tight ground, such as those of a frost table. */
#pragma once

#include "solvers/water/seepage_net.h"

/* Raises each cell's `least_head` to the lowest at which its water has a way out of the ground, if
 * a given head can reach it at that level. */
talik_status spill_fill_hollows(arena *memory, const seepage_net *net, double *least_head);
