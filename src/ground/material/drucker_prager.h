/* Drucker–Prager's cone, √J2 + η p ≤ ξ c, matched to Mohr–Coulomb in three ways. */
#pragma once

#include "ground/material/yield_surface.h"

extern const yield_surface drucker_prager, drucker_prager_outer, drucker_prager_inner;

/* The cone whose η and ξ are sin φ and cos φ over a divisor, and the return to any such cone. */
int drucker_prager_cone(double sine, double cosine, double divisor, stress_cone *cone);
void drucker_prager_return(const soil_constants *constants, const double strain[COMPONENTS],
                           soil_response *response);
