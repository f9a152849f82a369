/* What acts on the ground from outside, as datasets for a figure:
 *
 *   /model/actions/N/label    its words
 *   /model/actions/N/pieces   a row for each straight piece that it acts on: x and y of both ends,
 *                             with the ground to its left, then its direction, which is 0, 0 for a
 * boundary's temperature */
#pragma once

#include "analyses/section/plan.h"

talik_status slope_record_actions(job *run, const slope_plan *plan, const mesh *grid);

/* Such as "surface", or the name of the edge's curve. */
const char *thermal_edge_name(const thermal_edge *edge);
