/* Comparisons and conditions in formulas. muparser would read a < b < c as (a < b) < c, and take a
 * comparison with NaN for false. So they are rewritten as calls of functions that do neither. */
#pragma once

#include "base/text.h"

#include <muParserDLL.h>

/* Defines those functions. A condition that is NaN sets `*is_undefined`. */
void logic_define(muParserHandle_t parser, bool *is_undefined);

/* `text` must be a formula that muparser accepts. Refuses a chain that does not run one way. */
talik_status logic_rewrite(arena *memory, const char *text, const char **rewritten,
                           talik_error *error);
