/* The soil at a point of the site: its material's laws there, with cracks and any added strength.
 */
#pragma once

#include "ground/site/site.h"

ground_position site_position(const site *ground, point where);

/* Whether a material's soil can differ between two points at one temperature. */
bool site_soil_varies(const site *ground, int material_index);

bool site_is_cracked(const site *ground, point where);

/* Of the water in the cracks; 0 outside them. */
double site_crack_pressure(const site *ground, point where);

/* As material_at. */
talik_status site_soil_at(arena *scratch, const site *ground, int material_index, point where,
                          double temperature, soil *found, talik_error *error);
