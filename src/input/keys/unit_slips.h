/* Values that are possible, but far likelier to have been meant in another unit. */
#pragma once

#include "ground/mesh/mesh.h"
#include "input/formats/reader.h"

/* Warns of each in a case that has been read, and in its mesh, which may be NULL. A number that
 * carries its unit is taken at its word. */
void warn_of_unit_slips(reader *in, const node *root, const mesh *grid);
