/* A Q8 model as a cone program: a block for each Gauss point, and A x = ∫ Bᵀ σ. */
#pragma once

#include "solvers/limit/program.h"

talik_status q8_body(arena *memory, const problem *task, plastic_body *body);

/* [batch] The C with which ½ xᵀ C x is the complementary energy. */
talik_status q8_compliance(arena *memory, const problem *task, mat4 **compliance);
