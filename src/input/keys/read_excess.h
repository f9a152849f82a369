/* The excess pore pressure that comes with a nodal temperature, as with one date of a result. */
#pragma once

#include "ground/site/site.h"
#include "input/formats/reader.h"

/* Marks the materials in which it acts, and writes them into the case. None consolidates then. */
void read_excess(reader *in, node *root, const mesh *grid, site *ground);
