/* A sweep's numbers, as a chart. */
#pragma once

#include "command/figures/figure.h"
#include "command/figures/sweep_table.h"

/* One curve for each combination of the other keys. */
talik_status sweep_chart(arena *memory, const sweep_table *table, int output, bool is_main,
                         const figure_request *request, panel *made, talik_error *error);
