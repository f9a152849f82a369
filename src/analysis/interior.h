/* A primal-dual interior-point method for the stresses x at the Gauss points and one parameter θ:
 *
 *   maximise θ − ½ ∫ xᵀ C x   subject to   ∫ Bᵀ x = load + θ load_rate,   s = h(θ) − G(θ) x ∈
 * cones.
 *
 * With θ free and C = 0 this is limit analysis, and the multipliers u of equilibrium are the
 * mechanism. With θ held and C the elastic compliance it is one implicit step of plasticity from
 * rest, and u is the displacement. Each iteration factors one matrix of the stiffness's pattern. */
#pragma once

#include "analysis/problem.h"

typedef struct interior interior;

/* Gives a soil's cones at θ and their derivatives by θ, and returns how many there are. */
typedef int cone_rule(const soil *ground, double theta, stress_cone cones[MOST_CONES],
                      stress_cone rates[MOST_CONES]);

typedef struct {
  cone_rule *rule;
  bool is_linear;  /* the rates do not depend on θ; if they do, θ must keep its sign */
  bool is_elastic; /* θ is held and C is switched on */
  const double *load, *load_rate;
  double theta, gap;   /* to start from */
  double stress_scale; /* of the stresses expected */
  /* Where θ is free: the relative tolerance on the factor, and the change in θ for a relative
   * change of the factor over the square of the stresses' size in units of stress_scale. */
  double tolerance;
  double (*compliance_scale)(double theta);
} cone_program;

typedef struct {
  double theta;
  double gap;          /* Σ sᵀz */
  bool is_static;      /* the stresses are admissible and in equilibrium */
  double below, above; /* how far the best θ may lie from this one: the gap and the residuals */
  bool is_kinematic;   /* u is near enough to a mechanism for `above` to hold */
  double energy;       /* ∫ xᵀ C x */
} interior_state;

talik_status interior_create(arena *memory, const problem *task, const cone_program *program,
                             interior **created);

const interior_state *interior_current(const interior *solver);
const double *interior_multipliers(const interior *solver);

/* One predictor-corrector step. `moved` is false if rounding has ended the progress. */
talik_status interior_advance(interior *solver, bool *moved);
