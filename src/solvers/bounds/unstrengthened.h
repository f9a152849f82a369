/* From the upper bound of strengthened ground to one of the true ground, with the same slide. */
#pragma once

#include "solvers/bounds/proof.h"

/* `true_cells` are those of the true ground on the bound's triangles. Gives a mechanism that passes
 * the check with them, for the least factor that was found. */
talik_status upper_at_true_strength(arena *memory, const plastic_body *like,
                                    const proof_settings *settings, const bound *strengthened,
                                    bound_cell *true_cells, bound *found);
