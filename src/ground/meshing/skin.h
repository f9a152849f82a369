/* Thin layers of elements under the surface, where the seasons act. */
#pragma once

#include "ground/geometry/polyline.h"
#include "ground/mesh/cells.h"

/* Cuts every side that leads inwards from a marked node into `layers` pieces, which grow from a
 * first thickness. More nodes are marked where a cell has only two opposite ones. */
talik_status cells_add_skin(arena *memory, cell_list *list, bool *is_marked, int layers,
                            double first_thickness);

/* A band under the surface, ruled into equal rows of cells. */
typedef struct {
  double thickness; /* of all the rows */
  double most_row_thickness;
  int rows;
} skin_band;

/* Lines for the mesher that rule off the band in cells about `width` wide and square to the
 * surface, and the number of its rows. The band is made thinner where the shape demands it, and
 * there are no lines, no rows and no thickness if none fits. */
talik_status skin_guides(arena *memory, const polyline *surface, double base, double width,
                         skin_band *band, polyline **guides, int *count);
