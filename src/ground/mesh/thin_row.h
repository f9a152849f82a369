/* A thin row of elements along a line that may run through a mesh's elements. */
#pragma once

#include "ground/mesh/mesh.h"

/* Where the row's two faces cross a side from a marked corner of an element to one that is not, as
 * rising shares of the way, strictly between 0 and 1. */
typedef talik_status row_cuts(void *context, int element, int marked, int unmarked,
                              double shares[2]);

/* The row runs between the marked nodes and the others. More nodes are marked where an element has
 * only two opposite ones. Surfaces, curves and fields are carried over. */
talik_status mesh_with_thin_row(arena *memory, const mesh *base, bool *is_marked, row_cuts *cuts,
                                void *context, mesh *lined, talik_error *error);
