/* The tangent stiffness of non-associated flow. */
#pragma once

#include "fem/kernels.h"
#include "linear/lu.h"

void assemble_unsymmetric(const space *layout, const plane_tangent *tangents, lu *matrix);
