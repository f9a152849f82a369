/* Thin layers of elements under the surface, where the seasons act. */
#pragma once

#include "mesh/cells.h"

/* Cuts every side that leads inwards from a marked node into `layers` pieces, which grow from a
 * first thickness. The cells must have come from cells_subdivide. */
talik_status cells_add_skin(arena *memory, cell_list *list, const bool *is_on_surface, int layers,
                            double first_thickness);
