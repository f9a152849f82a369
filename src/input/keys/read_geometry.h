/* The `geometry` of a case. */
#pragma once

#include "ground/meshing/geometry.h"
#include "ground/site/site.h"
#include "input/formats/reader.h"

/* Reads and checks it, with guides and marks from the site's water, thaw and surcharges. */
void read_geometry(reader *in, node *at, const site *ground, geometry *section);
