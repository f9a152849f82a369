/* The charts of creep. Each adds nothing if its datasets do not fit together. */
#pragma once

#include "command/draw/chart.h"
#include "input/formats/result.h"

/* The factor against the time under load. */
talik_status life_chart(arena *memory, const talik_result *result, chart_list *list);

/* The movement, its velocity and any reaction against time. */
talik_status creep_charts(arena *memory, const talik_result *result, chart_list *list);

/* The movement against depth, one chart for each inclinometer. */
talik_status inclinometer_charts(arena *memory, const talik_result *result, chart_list *list);
