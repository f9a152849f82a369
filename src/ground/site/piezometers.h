/* Pore pressures from a table of points. */
#pragma once

#include "ground/site/field.h"

/* Gives the fields a water pressure on `grid`, unless there are no points. */
talik_status piezometers_add_field(arena *memory, const site_piezometers *given, const mesh *grid,
                                   site_fields *fields, talik_error *error);
