/* A `temperature` that is computed by heat flow, and the dates of the analysis. */
#pragma once

#include "input/formats/reader.h"
#include "solvers/heat/season_plan.h"

/* Whether the case's temperature comes from heat flow. */
bool has_heat_flow(const node *root);

void read_seasons(reader *in, node *root, const site *ground, bool with_stability,
                  season_plan *plan);
