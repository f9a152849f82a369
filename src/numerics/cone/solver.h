/* A primal-dual interior-point method for a cone program. Each iteration factors one matrix of the
 * pattern of A Aᵀ, and their number hardly grows with the size of the program. */
#pragma once

#include "numerics/cone/state.h"

typedef enum {
  CONE_SOLVED, /* the caller's judge is content */
  CONE_INFEASIBLE,
  CONE_UNBOUNDED,
  CONE_OUT_OF_ITERATIONS,
  CONE_NUMERICAL_TROUBLE
} cone_exit;

/* Says after each iteration whether to stop. */
typedef bool cone_judge(void *context, const cone_state *state);

/* Makes the storage for any number of programs that share an operator, one after another. */
talik_status cone_solver_create(arena *memory, const cone_operator *A, cone_solver **created);

/* Takes a program with that operator, and forgets the last one. What the program points to must
 * last while it is being solved. */
talik_status cone_start(cone_solver *solver, const cone_program *program);

/* Iterates until there is a verdict, or the count of iterations has reached its most. */
cone_exit cone_solve(cone_solver *solver, int most_iterations, cone_judge *judge, void *context);

/* Moves x so that it meets the equations to rounding, by the last iteration's factor or by a new
 * one that is better conditioned. */
void cone_polish(cone_solver *solver, bool refactors);

/* From now on G is the one at this θ, and the cones are linear in θ, at the rate that the present x
 * gives them. The multipliers can then become exactly feasible for the cones at this θ. */
void cone_linearise(cone_solver *solver, double theta);

const cone_state *cone_current(const cone_solver *solver);
const double *cone_multipliers(const cone_solver *solver); /* u, a vector of rows */
const vec4 *cone_blocks(const cone_solver *solver);        /* x, [batch] */
