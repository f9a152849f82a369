/* Ground as the data of a cone program, whatever elements it is cut into.
 *
 * A block holds the stress at one point as x = (p, q, τ, σzz), with p = (σxx + σyy)/2 and
 * q = (σxx − σyy)/2. The rows are equilibrium, and their multipliers are velocities. */
#pragma once

#include "numerics/cone/solver.h"
#include "solvers/fem/problem.h"

typedef struct {
  cone_operator equilibrium;
  const soil *soils;
  const int *soil_at; /* [batch * LANES + lane] an index into `soils`, or -1 for an idle block */
  const double *constant_load, *scaled_load; /* the load is constant + factor * scaled */
  const double *unit_motion;                 /* of the supports, the fastest by 1; may be NULL */
  /* [batch * LANES + lane] The order of size of the stresses there, as a share of the whole
   * ground's. A thin slide is felt from the first iteration only if its start is as small. */
  const double *stress_share;
  /* Likewise; may be NULL. The stress there is a compression of −2p along one direction. */
  const bool *is_uniaxial;
  bool may_lock;        /* then the pressure in ground without friction is capped */
  double extent;        /* of the ground */
  double mean_cohesion; /* over its points */
  const talik_options *options;
  solver_counters *counters;
} plastic_body;

/* The order of size of the stresses that a load causes. */
double body_stress_scale(const plastic_body *body, const double *load);

/* Such a share, from the depth of a point and the height of the ground. */
static inline double stress_share_at(const soil *ground, double depth, double height) {
  const double least = 1e-6, weight = ground->unit_weight;
  return weight > 0 ? fmin(1, fmax(least, (depth + ground->cohesion / weight) / height)) : 1;
}

/* How the soils' strength enters a program, with θ as its parameter. */
typedef enum {
  STRENGTH_TRUE,   /* all cones, as the stresses of an elastoplastic state need */
  STRENGTH_HELD,   /* the cones that can change a limit load */
  STRENGTH_SHRUNK, /* these, with the cohesion times 1 − θ */
  STRENGTH_GROWN,  /* these, with the cohesion times 1 + θ */
  STRENGTH_REDUCED /* these, with the strength divided by F = −1/θ */
} strength_rule;

/* Soils that dilate less than their friction enter through Davis's reduction. */
typedef struct {
  const plastic_body *body;
  strength_rule rule;
  double reduction;   /* a divisor of the strength that does not depend on θ */
  double room;        /* the least distance within each cone to start from */
  bool is_room_local; /* it is scaled by the body's `stress_share` */
  double scale;       /* of the stresses; set by program_set_soils, as is the count */
  int cone_count;
} soil_strength;

/* Gives the program the body's equilibrium and these cones. `strength` must outlive the solver. */
void program_set_soils(cone_program *program, soil_strength *strength);
