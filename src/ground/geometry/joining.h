/* Whole lines from loose pieces. */
#pragma once

#include "ground/geometry/drawn_lines.h"

/* Joins open lines whose ends lie within `gap`, and closes those that return to their start. A
 * piece that only repeats the sides of others counts once. Where more than two meet, the two
 * longest are joined. The lines that are left are new or untouched, so their points may be shared.
 */
talik_status lines_join(arena *memory, drawn_lines *set, double gap);

/* Replaces the faces by the outlines of what they cover, and of the holes in that. */
talik_status faces_unite(arena *memory, drawn_lines *set, double gap);
