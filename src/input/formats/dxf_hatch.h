/* The boundaries of a HATCH or an MPOLYGON. */
#pragma once

#include "input/formats/dxf_strokes.h"

talik_status read_hatch(dxf_shape *shape, dxf_values values);
