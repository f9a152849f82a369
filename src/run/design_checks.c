#include "run/design_checks.h"

#include "run/island.h"
#include "run/scour.h"
#include "run/wall.h"

const analysis_kind design_checks[] = {
    {"frozen-wall", "safety_factor", wall_prepare, wall_solve},
    {"gravel-island", "safety_factor", island_prepare, island_solve},
    {"ice-scour", "horizontal_force", scour_prepare, scour_solve},
    {0},
};
