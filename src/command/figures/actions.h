/* The loads and thermal boundaries that a result stores under /model/actions. */
#pragma once

#include "command/figures/section.h"

talik_status explain_actions(arena *memory, const talik_result *result, legend *key);
/* Makes room in the window for the arrows. */
void include_actions(arena *memory, const talik_result *result, extent *window);
talik_status draw_actions(canvas *page, const frame *axes, const talik_result *result);
