/* The `probes` of heat flow, with their boreholes' records. */
#pragma once

#include "input/formats/reader.h"
#include "solvers/heat/season_plan.h"

/* The plan must have its start and duration. A record is rewritten inline. */
void read_probes(reader *in, node *at, season_plan *plan);
