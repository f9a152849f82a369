/* Forward and back substitution with a supernodal CHOLMOD factor, in place.
 *
 * CHOLMOD's own goes through BLAS, where every call takes a lock that the two parts would fight
 * over, and costs more than a small supernode's arithmetic. */
#pragma once

#include "linear/suitesparse.h"

/* x ← L⁻¹ x and x ← L⁻ᵀ x. `work` is as long as x. */
void substitute_forward(talik_vector_path path, const cholmod_factor *L, double *x, double *work);
void substitute_back(talik_vector_path path, const cholmod_factor *L, double *x, double *work);
