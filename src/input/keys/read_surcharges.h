/* Loads on the surface. */
#pragma once

#include "ground/site/site.h"
#include "input/formats/reader.h"

/* A pressure that is not linear in x becomes several strips, on each of which it is. */
void read_surcharges(reader *in, node *root, site *ground);
