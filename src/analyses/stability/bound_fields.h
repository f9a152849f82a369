/* The datasets of a proof: all that an outside program needs to check it. */
#pragma once

#include "input/formats/result.h"
#include "solvers/bounds/proof.h"

/* The datasets are copies. */
talik_status result_add_bound(talik_result *result, const char *group, const bound *proved,
                              bound_side side, factor_kind kind);

talik_status result_add_proof(talik_result *result, const proof *proved, factor_kind kind);
