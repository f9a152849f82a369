/* Ground as the data of a cone program, whatever elements it is cut into. Its blocks hold stresses.
 * The rows are equilibrium, and their multipliers are velocities. */
#pragma once

#include "numerics/cone/solver.h"
#include "solvers/fem/problem.h"
#include "solvers/limit/soil_blocks.h"

typedef struct {
  cone_operator equilibrium;
  const body_block *blocks;                  /* [batch * LANES + lane] */
  const double *constant_load, *scaled_load; /* the load is constant + factor * scaled */
  const double *unit_motion;                 /* of the supports, the fastest by 1; may be NULL */
  bool may_lock;                             /* its elements may, in ground with little friction */
  double least_friction;                     /* where they may */
  double extent;                             /* of the ground */
  double mean_cohesion;                      /* over its points */
  const talik_options *options;
  solver_counters *counters;
  cone_solver *solver; /* these two are NULL until the body is prepared */
  int *first_cone;
} plastic_body;

/* Makes the storage in which all the body's programs are solved, one after another. Its blocks and
 * loads may change between them. */
talik_status body_prepare(arena *memory, plastic_body *body);

/* The order of size of the stresses that a load causes. */
double body_stress_scale(const plastic_body *body, const double *load);

/* How the blocks' strength enters a program, with θ as its parameter. */
typedef enum {
  STRENGTH_TRUE,   /* all cones, as the stresses of an elastoplastic state need */
  STRENGTH_HELD,   /* the cones that can change a limit load */
  STRENGTH_SHRUNK, /* these, with the cohesion times 1 − θ */
  STRENGTH_GROWN,  /* these, with the cohesion times 1 + θ */
  STRENGTH_REDUCED /* these, with the strength divided by F = −1/θ */
} strength_rule;

typedef struct {
  const plastic_body *body;
  strength_rule rule;
  double reduction;   /* a divisor of the strength that does not depend on θ */
  double room;        /* the least distance within each cone to start from */
  bool is_room_local; /* it is scaled by each block's `stress_share` */
  double scale;       /* of the stresses; set by body_start */
} body_strength;

/* Gives the program the equilibrium and the cones of a prepared body, and starts the body's solver
 * on it. `strength` must last while it is being solved. */
talik_status body_start(cone_program *program, body_strength *strength);
