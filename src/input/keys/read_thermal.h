/* A material's `thermal` section. */
#pragma once

#include "ground/material/material.h"
#include "input/formats/reader.h"

/* `unfrozen` is the law of the liquid share, which may be absent. */
void read_thermal(reader *in, node *at, const law *unfrozen, material *laws);
