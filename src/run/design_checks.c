#include "run/design_checks.h"

const analysis_kind design_checks[] = {{0}};
