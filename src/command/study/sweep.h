/* A case run at every point of a grid, into a folder that a later sweep can take up again. */
#pragma once

#include "command/study/sweep_points.h"

/* Computes this shard's missing points, then writes summary.csv with every point that is there. */
talik_status sweep_run(sweep *study, talik_error *error);
