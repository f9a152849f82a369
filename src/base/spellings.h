/* The closed table of the units that engineers write. */
#pragma once

#include "base/quantity.h"

enum { LONGEST_UNIT = 63 };

/* Whether `unit` is a spelling for the quantity. If it has two meanings, `doubt` says which and
 * what to write; otherwise it is NULL. */
bool spelling_find(const char *unit, quantity kind, conversion *found, const char **doubt);
