/* Which displacements are held. */
#pragma once

#include "fem/model.h"

void supports_fix_curve(model *body, const mesh_group *curve, bool in_x, bool in_y);

/* Fixes the level base and puts the two vertical sides on rollers. */
talik_status supports_add_default(model *body, talik_error *error);

/* Refuses supports that leave the body free to slide or turn. */
talik_status supports_check(const model *body, talik_error *error);
