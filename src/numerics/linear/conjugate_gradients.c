#include "numerics/linear/conjugate_gradients.h"

#include "base/arena.h"
#include "numerics/linear/vector.h"

int conjugate_gradients(const linear_system *system, gradient_goal goal, double *residual,
                        double *x) {
  const int n = system->size;
  double *z = system->preconditioned, *p = system->search, *Ap = system->product;
  double last_rz = 0, wanted = 0;
  CLEAR(x, n);
  for (int iteration = 0; iteration < goal.most_iterations; iteration++) {
    if (goal.norm == NORM_PLAIN) {
      const double norm = vector_norm(n, residual);
      wanted = iteration ? wanted : goal.reduction * norm;
      if (!(norm > wanted))
        return iteration;
    }
    system->precondition(system->context, residual, z);
    const double rz = vector_dot(n, residual, z);
    if (goal.norm == NORM_PRECONDITIONED) {
      wanted = iteration ? wanted : goal.reduction * goal.reduction * rz;
      if (!(rz > wanted))
        return iteration;
    }
    /* p = z + β p, with β = r·z over its last value, is conjugate to every earlier p. */
    vector_add(n, z, iteration ? rz / last_rz : 0, p, p);
    last_rz = rz;
    system->multiply(system->context, p, Ap);
    const double curvature = vector_dot(n, p, Ap);
    if (!(curvature > 0))
      break;
    /* α = r·z / p·Ap minimises the energy along p. */
    vector_add(n, x, rz / curvature, p, x);
    vector_add(n, residual, -rz / curvature, Ap, residual);
    if (system->project)
      system->project(system->context, residual);
  }
  return goal.most_iterations;
}
