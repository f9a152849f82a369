/* Whether seepage under frozen ground bears all the weight above it. */
#pragma once

#include "solvers/fem/model.h"

/* Gives the place at which it does so most. In a period, the frost may be that of any day. */
bool water_lifts_crust(const site *ground, const model *body, point *where);
