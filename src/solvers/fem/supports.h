/* Which displacements are held. */
#pragma once

#include "solvers/fem/model.h"

/* Sets the model's supports and prescribed displacements, and refuses a body that is free to move.
 */
talik_status supports_build(arena *memory, const site *ground, model *body, talik_error *error);

/* Fixes the level base and puts the two vertical sides on rollers. */
talik_status supports_add_default(model *body, talik_error *error);
