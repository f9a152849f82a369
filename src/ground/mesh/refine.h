/* Local refinement that keeps the mesh conforming, all quadrilaterals, and its angles bounded. */
#pragma once

#include "ground/mesh/mesh.h"

typedef struct refinement refinement;

/* The base mesh must outlive it. */
talik_status refinement_create(arena *memory, const mesh *base, refinement **created);

/* One that goes on from the same mesh, and leaves the original as it is. That must outlive it. */
talik_status refinement_copy(arena *memory, const refinement *tree, refinement **copy);

/* Halves the marked elements of the last mesh that this gave, or at first of the base mesh.
 * Surfaces, curves and fields are carried over. */
talik_status refinement_split(refinement *tree, arena *memory, const bool *marked, mesh **refined,
                              talik_error *error);
