/* The figures of a sweep: an output against a varied key, or a panel for each point. */
#pragma once

#include "command/figures/figure.h"
#include "command/figures/sweep_table.h"

enum { MOST_PANELS = 24 };

talik_status figure_of_sweep(arena *memory, const sweep_table *table, const figure_request *request,
                             figure *made, talik_error *error);
