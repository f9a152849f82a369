/* The stress that thawed ground will carry once it has drained. */
#pragma once

#include "solvers/heat/season_model.h"
#include "solvers/network/network.h"

typedef struct {
  double *vertical;  /* [part] the total stress, less the pressure of a pond */
  double *effective; /* [part] square to the top of the layer, under the case's own pore pressure */
} overburden;

/* Fills it for the parts that a stage has. */
talik_status overburden_of(arena *memory, const season_model *flow, const building_stage *stage,
                           const network *net, overburden *stress);
