/* The values that an input may take. */
#pragma once

#include "base/text.h"

#include <math.h>

typedef struct {
  double low, high;
  bool above_low, below_high; /* the end itself is excluded */
} value_range;

#define ANY_VALUE ((value_range){-INFINITY, INFINITY, true, true})
#define POSITIVE ((value_range){0, INFINITY, true, true})
#define NOT_NEGATIVE ((value_range){0, INFINITY, false, true})
#define BETWEEN(low, high) ((value_range){low, high, false, false})
#define ABOVE_ABSOLUTE_ZERO ((value_range){-273.15, INFINITY, true, true})

bool range_holds(value_range range, double value);

/* Such as "at least 0 and below 0.5". */
const char *range_text(arena *memory, value_range range, const char *unit);
