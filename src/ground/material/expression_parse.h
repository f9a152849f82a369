/* From the text of a formula to its operations. */
#pragma once

#include "base/arena.h"
#include "ground/material/expression.h"

/* The text must be one that muparser accepts. Unlike muparser, this reads a < b < c as mathematics
 * does, and refuses a chain that does not run one way. */
talik_status expression_parse(arena *memory, const char *text, int count, const char *const *names,
                              expression *steps, talik_error *error);
