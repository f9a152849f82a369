/* A boundary's temperature: a number, monthly normals, or a dated series. */
#pragma once

#include "base/calendar.h"
#include "input/formats/reader.h"
#include "solvers/heat/climate.h"

/* A calendar day, or NaN. */
double read_date(reader *in, const node *at);

/* `start` is the run's calendar day; if it is NaN, a dated series sets it. A series is rewritten
 * inline, against days from the start. `is_air` refuses values that no weather has. */
climate read_climate(reader *in, node *at, bool is_air, double *start);

/* `base` with the keys that a map gives. `typed_base` is its node before it was read, or NULL. */
climate read_changed_climate(reader *in, node *at, const climate *base, const node *typed_base,
                             double *start);
