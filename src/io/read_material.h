/* A material entry: a library name, the path of a material file, or a map that may start `from`
 * either. The node is rewritten as the whole material. */
#pragma once

#include "io/reader.h"
#include "material/material.h"

/* With `needs_strength` unset, the mechanical parameters may be absent. */
void read_material(reader *in, node *at, bool needs_strength, bool extrapolate, material *laws);
