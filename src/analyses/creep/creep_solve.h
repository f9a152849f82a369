/* Creep in time on a slope. */
#pragma once

#include "analyses/creep/creep_plan.h"
#include "analyses/dates/seasons.h"

/* Solves and records. `record` is NULL without heat flow. */
talik_status slope_solve_creep(job *run, const creep_plan *plan, const season_record *record,
                               talik_error *error);
