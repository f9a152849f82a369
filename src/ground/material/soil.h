/* Elastic, perfectly plastic soil at one point. Tension is positive.
 * Tensors are stored as xx, yy, zz, xy; a strain holds the engineering shear γ = 2 ε_xy. */
#pragma once

#include <stdbool.h>

enum { XX, YY, ZZ, XY, COMPONENTS };

typedef enum {
  DRUCKER_PRAGER,       /* the cone that gives Mohr–Coulomb's collapse loads in plane strain */
  DRUCKER_PRAGER_OUTER, /* through Mohr–Coulomb's edges of triaxial compression */
  DRUCKER_PRAGER_INNER, /* through those of triaxial extension */
  MOHR_COULOMB
} yield_model;

typedef struct {
  yield_model model;
  double unit_weight, young, poisson, cohesion;
  double friction;      /* degrees */
  double lost_dilation; /* the friction less the dilation angle; 0 for associated flow */
  bool has_cut_off;
  bool keeps_tension; /* a factor of safety does not divide it */
  double tension;     /* the largest principal stress, if there is a cut-off */
} soil;

/* What a return map needs of a soil, worked out once. */
typedef struct {
  bool is_mohr_coulomb;
  double shear, bulk; /* G and K */
  /* Drucker–Prager: yield √J2 + η p − ξ c, potential √J2 + η̄ p.
   * Mohr–Coulomb: sin φ, sin ψ and c cos φ, which play the same parts. */
  double eta, eta_flow, xi_c;
  double tension; /* INFINITY if no cut-off acts before the apex */
} soil_constants;

typedef enum {
  REGIME_ELASTIC,
  REGIME_SMOOTH, /* the cone, or a face */
  REGIME_APEX,
  REGIME_EDGE,
  REGIME_CUT_OFF
} plastic_regime;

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

/* The soil with its strength divided by a factor of safety: c / F, tan φ / F, tan ψ / F, and
 * t / F unless it keeps its tension. */
soil soil_reduced(soil ground, double factor);

/* The weaker, associated soil by which Davis (1968) stands in for one that dilates less. */
soil soil_associated(soil ground);

/* The implicit return of a trial elastic strain, for any model. */
void soil_return(const soil_constants *constants, const double strain[COMPONENTS],
                 soil_response *response);

/* The models without a cut-off. Mohr–Coulomb's takes principal strains, in falling order, as xx, yy
 * and zz, and leaves out the shear. */
void mohr_coulomb_return(const soil_constants *constants, const double strain[COMPONENTS],
                         soil_response *response);
void drucker_prager_return(const soil_constants *constants, const double strain[COMPONENTS],
                           soil_response *response);

/* The same yield conditions as second-order cones, for limit analysis. With p = (σxx + σyy)/2,
 * q = (σxx − σyy)/2 and τ = σxy it reads
 *
 *   ‖(in_plane q, in_plane τ, out_of_plane (σzz − p))‖ ≤ strength − by_p p − by_z σzz. */
typedef struct {
  double strength, by_p, by_z, in_plane, out_of_plane;
} stress_cone;

enum { MOST_CONES = 5 };

/* Returns how many cones the soil has. Those that only keep σzz between the stresses in the plane
 * cannot change a limit load, and are left out if `for_limit` is set. */
int soil_cones(const soil *ground, bool for_limit, stress_cone cones[MOST_CONES]);

/* The largest multiple of the stress that the soil can bear, or INFINITY. */
double soil_stress_capacity(const soil *ground, const double stress[COMPONENTS]);

double unconfined_strength_of(const soil *ground);
