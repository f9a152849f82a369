/* The physical groups of a generated mesh. */
#pragma once

#include "ground/meshing/geometry.h"

/* Refuses a layer or a region that holds no element. */
talik_status name_groups(arena *memory, const geometry *section, mesh *grid, talik_error *error);
