/* The seepage faces by which water leaves the ground, and whether the mesh resolves them. */
#pragma once

#include "solvers/water/seepage_heads.h"

/* Marks the elements of the given mesh that are too large for an exit face on them. */
talik_status mark_exit_faces(arena *scratch, const seepage_net *net, const seepage_heads *state,
                             bool *marked);
