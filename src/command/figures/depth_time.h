/* A probe's temperature as colours over depth and time. */
#pragma once

#include "command/figures/thaw_charts.h"

typedef struct {
  probe_data hole; /* its profile */
  time_axis time;
  double freezing_point;
  double low, high; /* of the colours; equal to take them from the data */
} depth_time;

talik_status depth_time_paint(canvas *page, const void *subject, box *area);
