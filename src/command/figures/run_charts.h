/* The charts of one result: its load path, its history, its convergence and its curves. */
#pragma once

#include "command/draw/chart.h"
#include "command/figures/catalogue.h"

/* None if the datasets do not fit together. */
talik_status charts_of(arena *memory, const talik_result *result, view_kind kind, chart_list *list);
