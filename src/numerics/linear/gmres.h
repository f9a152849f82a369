/* The generalised minimal residual method (Saad and Schultz 1986), preconditioned on the right. */
#pragma once

#include "base/arena.h"

enum { MOST_GMRES_STEPS = 60 };

typedef struct {
  int size;
  void *context;
  void (*multiply)(void *context, const double *x, double *product);
  void (*precondition)(void *context, const double *residual, double *x); /* must be linear */
  double *basis, *work;
} gmres_system;

/* Allocates the workspace of a system whose size is set. */
talik_status gmres_prepare(arena *memory, gmres_system *system);

/* Adds to `x` what reduces its residual, which is given, by the factor `reduction`, or as far as
 * MOST_GMRES_STEPS do. */
void gmres_improve(const gmres_system *system, const double *residual, double reduction, double *x);
