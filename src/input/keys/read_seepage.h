/* The keys of steady seepage. */
#pragma once

#include "ground/site/site.h"
#include "input/formats/reader.h"

/* After the materials and the water table have been read. */
void read_seepage(reader *in, node *root, site *ground);
