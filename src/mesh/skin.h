/* Thin layers of elements under the surface, where the seasons act. */
#pragma once

#include "mesh/cells.h"
#include "mesh/polyline.h"

/* Cuts every side that leads inwards from a marked node into `layers` pieces, which grow from a
 * first thickness. The cells must have come from cells_subdivide. */
talik_status cells_add_skin(arena *memory, cell_list *list, const bool *is_on_surface, int layers,
                            double first_thickness);

/* Lines for the mesher that rule off a row of cells under the surface, about `width` wide and
 * square to it: the row's lower edge, then the sides. The row is made thinner than `thickness`
 * where the shape demands it, and there are no lines, and no thickness, if no row fits. */
talik_status skin_guides(arena *memory, const polyline *surface, double base, double width,
                         double *thickness, polyline **guides, int *count);
