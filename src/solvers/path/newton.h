/* Equilibrium at the end of one load step, by the semismooth Newton method with a line search. */
#pragma once

#include "numerics/linear/lu.h"
#include "solvers/path/material_state.h"

/* On the residual force, relative to the load. What one step leaves, the next takes up. */
#define NEWTON_TOLERANCE 1e-4

typedef enum {
  CONTROL_LOAD, /* the load factor is held */
  CONTROL_WORK  /* the scaled load's work on the first guess is held, and the factor is found */
} step_control;

typedef struct {
  const problem *task;
  material_state material;
  double *u;             /* the guess, then the solution */
  const double *before;  /* the displacement at the step's start; may be NULL */
  double load_factor;    /* given or found, as the control has it */
  double constant_share; /* of the constant load and motion that is applied */
  double tolerance;
  int max_iterations;
  bool is_exact;  /* factor the tangent at every iteration */
  int iterations; /* of the last solve */
  double residual_norm;

  lu *unsymmetric; /* NULL with associated flow */
  bool has_factor, factor_is_stale, has_load_solved;
  double *residual, *direction, *start, *search, *product, *preconditioned, *load_solved;
} newton;

talik_status newton_create(arena *memory, const problem *task, newton *solver);

/* Not converging is no error, and says nothing about collapse: the caller tries a shorter step. */
talik_status newton_solve(newton *solver, step_control control, bool *converged);

/* Assembles and factors the tangent of the last evaluation. */
talik_status newton_factor(newton *solver);

/* Overwrites the vector with the response, under the last factor and tangent, to that load and to a
 * motion of the supports. */
void newton_respond(newton *solver, const double *motion, double *vector);

/* The force with which the moved supports push along their motion, at the last evaluation. */
double newton_reaction(const newton *solver);
