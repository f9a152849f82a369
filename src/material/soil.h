/* Elastic, perfectly plastic soil at one point. Tension is positive.
 * Tensors are stored as xx, yy, zz, xy; a strain holds the engineering shear γ = 2 ε_xy. */
#pragma once

#include <stdbool.h>

enum { XX, YY, ZZ, XY, COMPONENTS };

typedef struct {
  double unit_weight, young, poisson, cohesion;
  double friction; /* degrees */
} soil;

/* What a return map needs of a soil, worked out once. */
typedef struct {
  double shear, bulk;         /* G and K */
  double eta, eta_flow, xi_c; /* Drucker–Prager: yield √J2 + η p − ξ c, potential √J2 + η̄ p */
} soil_constants;

typedef enum { REGIME_ELASTIC, REGIME_SMOOTH, REGIME_APEX } plastic_regime;

typedef struct {
  plastic_regime regime;
  double stress[COMPONENTS];
  double tangent[COMPONENTS][COMPONENTS]; /* consistent: ∂ stress / ∂ trial strain */
} soil_response;

soil_constants soil_constants_of(const soil *ground);
bool soil_equal(const soil *a, const soil *b);

void elastic_response(const soil_constants *constants, const double strain[COMPONENTS],
                      soil_response *response);
void elastic_strain_of(const soil_constants *constants, const double stress[COMPONENTS],
                       double strain[COMPONENTS]);

/* The implicit return of a trial elastic strain. */
void drucker_prager_return(const soil_constants *constants, const double strain[COMPONENTS],
                           soil_response *response);

/* The same yield condition as a second-order cone, for limit analysis. With p = (σxx + σyy)/2,
 * q = (σxx − σyy)/2 and τ = σxy it reads
 *
 *   ‖(in_plane q, in_plane τ, out_of_plane (σzz − p))‖ ≤ strength − by_p p − by_z σzz. */
typedef struct {
  double strength, by_p, by_z, in_plane, out_of_plane;
} stress_cone;

enum { MOST_CONES = 1 };

/* Returns how many cones the soil has. */
int soil_cones(const soil *ground, stress_cone cones[MOST_CONES]);

/* The largest multiple of the stress that the soil can bear, or INFINITY. */
double soil_stress_capacity(const soil *ground, const double stress[COMPONENTS]);
