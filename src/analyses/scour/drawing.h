/* The section of a scour, with the keel's toe at the origin and the ice moving to the right. */
#pragma once

#include "analyses/scour/models.h"
#include "input/keys/design_sheet.h"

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
