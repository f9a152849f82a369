/* Mohr–Coulomb's pyramid. */
#pragma once

#include "ground/material/yield_surface.h"

extern const yield_surface mohr_coulomb;
