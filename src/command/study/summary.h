/* summary.csv: the varied keys, every result key, then each point's file and message. */
#pragma once

#include "command/study/sweep_points.h"

void sweep_summary(const sweep *study, text_buffer *csv);
