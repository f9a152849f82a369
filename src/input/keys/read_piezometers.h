/* A table of pore pressures at points. */
#pragma once

#include "ground/site/site.h"
#include "input/formats/reader.h"

/* A file's rows are written into the case, so that it runs again without the file. */
void read_piezometers(reader *in, node *root, double water_unit_weight, site_piezometers *given);
