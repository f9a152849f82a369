/* What an engineer reads off a seepage solution. */
#pragma once

#include "solvers/water/seepage_flow.h"
#include "solvers/water/seepage_heads.h"

/* Sets all of the flow but its errors, its marks and its count of iterations. */
talik_status flow_net_measure(arena *memory, const seepage_net *net, const seepage_heads *state,
                              seepage_flow *flow);
