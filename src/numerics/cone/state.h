/* Where the interior-point method stands after an iteration. */
#pragma once

#include "numerics/cone/program.h"

typedef struct cone_solver cone_solver;

typedef struct {
  int iteration;
  double theta;
  double objective;        /* θ, or the work */
  double gap;              /* Σ sᵀz */
  double below, above;     /* how far the best objective may lie from this one */
  bool is_balanced;        /* x meets the equations, though perhaps not yet the cones */
  bool is_primal_feasible; /* then `below` holds */
  bool is_dual_feasible;   /* then `above` holds */
  double energy;           /* xᵀ C x */
  double block_size;       /* the root mean square of ‖x‖ */
  double load_size;        /* the order of size of an x that carries the present load */
} cone_state;
