/* The times and the probes of a result with heat flow, for charts and exports. */
#pragma once

#include "command/draw/ruler.h"
#include "input/formats/result.h"

/* Of a result with heat flow: how many steps it has, and their days or their decimal years. */
typedef struct {
  int count;
  const double *days, *times;
  ruler axis;
} time_axis;

/* No steps if the datasets do not fit together. */
time_axis time_axis_of(const talik_result *result);

typedef struct {
  const char *name;
  int depth_count, reading_count;
  const double *depths, *temperatures; /* [step][depth] */
  const double *reading_days, *reading_depths, *measured, *computed;
} probe_data;

/* At its own depths, or at the even ones of its profile. False if the result has no such probe. */
bool probe_data_of(arena *memory, const talik_result *result, int index, bool is_profile,
                   probe_data *found);
