#include "run/design_checks.h"

#include "run/scour.h"

const analysis_kind design_checks[] = {
    {"ice-scour", "horizontal_force", scour_prepare, scour_solve},
    {0},
};
