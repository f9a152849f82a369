/* One implicit step of creep and plastic flow together, at one point. */
#pragma once

#include "ground/material/soil_step.h"

/* Over the step the point creeps by Δε = (3/2) dose σe^(n−1) s, at the stress of the step's end. */
typedef struct {
  double dose;     /* ∫ A d(t^b), in kPa^−n */
  double exponent; /* n, at least 1 */
} creep_step;

/* σe = √(3 J2) */
double equivalent_stress(const double stress[COMPONENTS]);

/* √(2/3 ε:ε), of a strain that holds the engineering shear. */
double equivalent_strain(const double strain[COMPONENTS]);

/* The step's creep strain under a stress. */
void creep_strain_under(creep_step step, const double stress[COMPONENTS],
                        double strain[COMPONENTS]);

/* As soil_step, with the step's creep strain in `crept`. Returns the secant shear modulus of
 * elasticity and creep together. */
double creep_return(const soil_constants *constants, creep_step step, const soil_state *start,
                    const double strain[COMPONENTS], soil_state *end, soil_response *response,
                    double crept[COMPONENTS]);
