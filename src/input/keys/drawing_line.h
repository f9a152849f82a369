/* The one line of a drawing's layer, apart from the symbols that stand on it. */
#pragma once

#include "input/keys/drawing.h"

/* `set` is the layer's lines in metres, joined. The line runs from left to right. */
talik_status choose_line(const drawing *from, int layer, const drawn_lines *set, bool is_water,
                         double gap, drawn_line *line, talik_error *error);
