/* The analysis `ice-scour`. */
#pragma once

#include "analyses/scour/models.h"
#include "input/keys/design_keys.h"
#include "input/keys/design_sheet.h"

typedef enum {
  SCOUR_DRAINED,
  SCOUR_UNDRAINED,
  SCOUR_CHARI,
  SCOUR_SURKOV,
  SCOUR_KIOKA,
  SCOUR_BEEN
} scour_model;

typedef struct {
  design_sheet sheet;
  scour_model model;
  keel ice;
} scour_plan;

talik_status scour_prepare(job *run, void **plan, talik_error *error);
talik_status scour_solve(job *run, void *plan, talik_error *error);

typedef struct {
  double depth, rake, bed_gradient;
  double mound_height, mound_length; /* above the bed at the face, and ahead of that point */
  bool has_level_mound;
  const dead_wedge *wedge; /* may be NULL */
  point rupture[RUPTURE_POINTS];
  int rupture_count;
  point force_at;
  double force_angle; /* of the soil's push on the ice, from the horizontal */
} scour_section;

void scour_draw(design_sheet *sheet, const scour_section *section);
