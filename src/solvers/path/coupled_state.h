/* The equations of ground whose path may have a peak: equilibrium, and the averaging of its shear.
 *
 * A vector holds the displacements as a space lays them out, then κ̄, then the factor. A residual
 * has the same form. Its rows are the unbalanced force and ∫ N κ − H κ̄. */
#pragma once

#include "ground/material/softening.h"
#include "solvers/path/averaging.h"
#include "solvers/path/material_state.h"

/* A block of points, beside their tangents. */
typedef struct {
  plane_tensor stress_by_average, shear_by_strain;
  lanes shear_by_average;
} point_coupling;

typedef struct {
  const problem *task;
  bool divides_strength; /* the factor does, under all the loads; else it multiplies some */
  double applied;        /* the share that acts of the loads which the factor does not multiply */
  int first_average, factor_at, size; /* places in a vector */
  material_state material;
  averaging field;
  softening_law *laws; /* [point] */
  /* Of the last evaluation: */
  double *growth, *lost_share; /* [point] Δκ in the step, and as in a softening_response */
  double flow;                 /* √∫ Δκ² dA */
  double factor;
  plane_tangent *convex;    /* [point block] */
  point_coupling *coupling; /* [point block] */
  /* Workspace: */
  double *averages, *shears; /* [point] */
  double *force;
  const double *vector;
} coupled_state;

/* `state` must stay where it is. */
talik_status coupled_create(arena *memory, const problem *task, bool divides_strength,
                            coupled_state *state);

/* Moves the supports in `x` as its factor has it, and returns every point from the committed
 * state. */
void coupled_evaluate(coupled_state *state, double *x, double *residual);

/* The rest is of the last evaluation. This is the load on one displacement. */
double coupled_load(const coupled_state *state, int dof);

/* The force with which the moved supports push along their motion. */
double coupled_reaction(const coupled_state *state);

/* By how much a change at a fixed factor lowers the residual. */
void coupled_multiply(coupled_state *state, const double *change, double *product);

/* Factors the convex tangents. Returns whether that worked. */
bool coupled_factor(coupled_state *state);

/* Roughly undoes coupled_multiply: the displacements at a fixed κ̄, then the κ̄ that they cause. */
void coupled_relax(coupled_state *state, const double *residual, double *change);

/* The derivative of `flow`, at a fixed factor. */
void coupled_flow_gradient(coupled_state *state, double *gradient);

/* Copies out the committed state, which must be the one last evaluated. */
talik_status coupled_export(arena *memory, const coupled_state *state, const double *x,
                            state_fields *fields);
