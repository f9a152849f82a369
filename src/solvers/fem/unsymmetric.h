/* The tangent stiffness of non-associated flow. */
#pragma once

#include "numerics/linear/lu.h"
#include "solvers/fem/kernels.h"

void assemble_unsymmetric(const space *layout, const plane_tangent *tangents, lu *matrix);
