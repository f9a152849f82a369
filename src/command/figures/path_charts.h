/* The curve of a stepped run, and the profile of its band. */
#pragma once

#include "command/draw/chart.h"
#include "input/formats/result.h"

talik_status path_chart(arena *memory, const talik_result *result, chart_list *list);
talik_status band_chart(arena *memory, const talik_result *result, chart_list *list);
