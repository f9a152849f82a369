/* Lines that a case takes from a DXF drawing, by the names of its layers. */
#pragma once

#include "input/formats/reader.h"

/* Writes each such line into the case as points in metres, so that the other readers, and the
 * stored case, need no drawing. */
void expand_drawings(reader *in, node *root);
