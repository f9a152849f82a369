/* A slide that runs along stronger ground, as on a thaw front, shears in a band of no thickness.
 * One row of long, thin elements follows that better than many rounds of refinement do. */
#pragma once

#include "solvers/fem/model.h"

/* Gives the model's mesh with such a row, or NULL if little of the shear lies along stronger
 * ground.
 */
talik_status line_slide_base(arena *memory, const site *ground, const model *body,
                             const double *shear, double accuracy, mesh **lined,
                             talik_error *error);
