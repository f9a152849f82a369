/* The nodal field κ̄ of softening soil, and its equation  H κ̄ = ∫ N κ,  H = ∫ N Nᵀ + ℓ² ∇N ∇Nᵀ.
 * It lives in the elements that have a band, and has no gradient across their boundary. */
#pragma once

#include "solvers/fem/problem.h"

typedef struct {
  const model *body;
  int size;                               /* of a nodal vector; 0 if no soil has a band */
  int count;                              /* of the elements that have one */
  int *elements;                          /* [count] */
  int (*places)[Q8_NODES];                /* [count] in a nodal vector */
  double (*matrices)[Q8_NODES][Q8_NODES]; /* [count] */
  double *areas;                          /* [point] of the whole mesh */
  dissection layout;
  cholesky *factor;
  double *work;
  linear_counters counters;
} averaging;

/* `field` must stay where it is. */
talik_status averaging_create(arena *memory, const problem *task, averaging *field);

/* Sets the values at the Gauss points of its elements. */
void averaging_interpolate(const averaging *field, const double *nodal, double *at_points);

/* sum += factor ∫ N source */
void averaging_add_source(const averaging *field, double factor, const double *source, double *sum);

/* sum += factor H nodal */
void averaging_add_product(const averaging *field, double factor, const double *nodal, double *sum);

/* nodal ← H⁻¹ nodal */
void averaging_solve(const averaging *field, double *nodal);
