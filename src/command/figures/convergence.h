/* How a run closed in on its factor, as a chart and as tables. */
#pragma once

#include "command/draw/chart.h"
#include "input/formats/result.h"

/* Adds nothing if the datasets do not fit together. */
talik_status convergence_chart(arena *memory, const talik_result *result, chart_list *list);

void convergence_add_tables(const talik_result *result, text_buffer *page);
