/* Water that can be computed with, but is likely not what was meant. */
#pragma once

#include "analyses/section/plan.h"

talik_status slope_caution_of_water(job *run, const slope_plan *plan);

/* Refuses a water table that lies wholly beside the mesh. */
talik_status slope_check_water_tables(job *run, const site *ground, talik_error *error);
