/* Steady seepage through thawed ground, confined or with a free surface and seepage faces. */
#pragma once

#include "solvers/water/seepage_flow.h"

typedef struct {
  double accuracy; /* of the discharge, that refinement aims at; 0 to keep the mesh */
  int max_elements;
} seepage_settings;

/* If the site has seepage, solves it at the fields' temperature, and adds the flow to them with its
 * pressures on `grid`. Piezometers give such pressures with no flow. */
talik_status seepage_add_field(arena *memory, const site *ground, const mesh *grid,
                               seepage_settings settings, site_fields *fields, talik_error *error);
