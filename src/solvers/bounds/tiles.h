/* Cuts the ground into tiles. */
#pragma once

#include "solvers/bounds/tiling.h"

/* The site and the model must outlive it. */
talik_status tiling_create(arena *memory, const site *ground, const model *body, tiling *tiles,
                           talik_error *error);
