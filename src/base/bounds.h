/* The values that an input may take. */
#pragma once

#include "base/text.h"

#include <math.h>

typedef struct {
  double low, high;
  bool above_low, below_high; /* the end itself is excluded */
} bounds;

#define ANY_VALUE ((bounds){-INFINITY, INFINITY, true, true})
#define POSITIVE ((bounds){0, INFINITY, true, true})
#define NOT_NEGATIVE ((bounds){0, INFINITY, false, true})
#define BETWEEN(low, high) ((bounds){low, high, false, false})
#define ABOVE_ABSOLUTE_ZERO ((bounds){-273.15, INFINITY, true, true})

bool bounds_hold(bounds range, double value);

/* Such as "at least 0 and below 0.5". */
const char *bounds_text(arena *memory, bounds range, const char *unit);
