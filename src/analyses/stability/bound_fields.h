/* The datasets of a proof: all that an outside program needs to check it. */
#pragma once

#include "input/formats/result.h"
#include "solvers/bounds/proof.h"

talik_status result_add_proof(talik_result *result, const proof *proved, factor_kind kind);
