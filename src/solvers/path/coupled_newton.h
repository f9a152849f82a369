/* The end of one step along a path that may have a peak, by the semismooth Newton method. */
#pragma once

#include "numerics/linear/gmres.h"
#include "solvers/path/coupled_state.h"

/* What is held at its value in the guess. */
typedef enum {
  HOLD_FACTOR,
  HOLD_FLOW, /* or the factor, if the guess has no plastic flow */
  HOLD_SETTLEMENT
} path_control;

typedef struct {
  coupled_state state;
  double *x;            /* the guess, then the solution */
  const double *before; /* the step's start */
  double tolerance;
  int max_iterations;
  int iterations; /* of the last solve */

  path_control control;
  double held, stress_scale;
  double *row_weights, *row_scales; /* the second makes each row a share of the strength */
  double *residual, *direction, *start, *scaled, *work;
  double *by_factor;  /* the residual's derivative */
  double *response;   /* a change with a factor of 1, that roughly keeps the residual */
  double *constraint; /* the derivative of what is held */
  gmres_system linear;
} coupled_newton;

/* `solver` must stay where it is. */
talik_status coupled_newton_create(arena *memory, const problem *task, bool divides_strength,
                                   coupled_newton *solver);

/* Not converging says nothing about collapse: the caller tries a shorter step. */
bool coupled_newton_solve(coupled_newton *solver, path_control control);

/* Sets `response` for the state at `x`. */
void coupled_newton_respond(coupled_newton *solver);
