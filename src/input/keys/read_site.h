/* The keys of a case that describe the ground: materials, temperature, loads, supports, monitor. */
#pragma once

#include "ground/site/site.h"
#include "input/formats/reader.h"

void read_site(reader *in, node *root, site *ground);

/* The mesh that `at` names: a Gmsh file, or a result whose mesh is used again. NULL after a
 * problem. */
const mesh *read_mesh(reader *in, node *at);
