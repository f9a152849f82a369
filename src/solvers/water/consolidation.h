/* The excess pore pressure in ground that thaws faster than it drains. */
#pragma once

#include "solvers/heat/heat_state.h"
#include "solvers/water/overburden.h"

typedef struct consolidation consolidation;

/* It starts from the heat's present state, with the model's own pressure or none. */
talik_status consolidation_create(arena *memory, const season_model *flow, const heat *solver,
                                  consolidation **created);

/* Takes a stage's surface and loads. Thawed ground carries a new load on its water at first. */
talik_status consolidation_load(arena *memory, consolidation *water, const building_stage *stage);

/* Follows the step that the heat has just taken, about `age` days into a thaw. */
void consolidation_step(consolidation *water, double days, double age);

/* [cell] in kPa. It is carried on past the front, so that it can be interpolated up to there. */
const double *consolidation_pressure(const consolidation *water);

const overburden *consolidation_stress(const consolidation *water);

/* |water set free − water drained, refrozen or still held| over the water set free. */
double consolidation_water_error(const consolidation *water);
