/* Preconditioned conjugate gradients (Hestenes and Stiefel 1952) for A x = b, where A and the
 * preconditioner M are symmetric and positive definite, and known only by what they do. */
#pragma once

typedef struct {
  int size;
  void *context;
  void (*multiply)(void *context, const double *x, double *product);             /* A x */
  void (*precondition)(void *context, const double *residual, double *solution); /* M⁻¹ r */
  /* Takes from a residual what a constraint carries. May be NULL. */
  void (*project)(void *context, double *residual);
  double *search, *product, *preconditioned; /* [size] finite values, which are overwritten */
} linear_system;

typedef enum {
  NORM_PLAIN,         /* √(r·r), which is known before M⁻¹ is applied, and so saves a solve */
  NORM_PRECONDITIONED /* √(r·M⁻¹r), which costs nothing more */
} residual_norm;

typedef struct {
  residual_norm norm;
  double reduction; /* of that norm, from its value at x = 0 */
  int most_iterations;
} gradient_goal;

/* Starts from x = 0, and turns `residual` from b into b − A x. Gives the iterations taken, or
 * `most_iterations` if A proves not to be positive definite. */
int conjugate_gradients(const linear_system *system, gradient_goal goal, double *residual,
                        double *x);
