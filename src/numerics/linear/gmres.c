#include "numerics/linear/gmres.h"

#include "numerics/linear/vector.h"

talik_status gmres_prepare(arena *memory, gmres_system *system) {
  NEW(memory, system->basis, (size_t)system->size * (MOST_GMRES_STEPS + 1));
  NEW(memory, system->work, system->size);
  return TALIK_OK;
}

static double *basis_vector(const gmres_system *system, int index) {
  return system->basis + (size_t)index * (size_t)system->size;
}

/* Arnoldi's step, by modified Gram–Schmidt. */
static void extend_basis(const gmres_system *system, int last, double *column) {
  const int n = system->size;
  double *next = basis_vector(system, last + 1);
  system->precondition(system->context, basis_vector(system, last), system->work);
  system->multiply(system->context, system->work, next);
  for (int i = 0; i <= last; i++) {
    column[i] = vector_dot(n, next, basis_vector(system, i));
    vector_add(n, next, -column[i], basis_vector(system, i), next);
  }
  column[last + 1] = vector_norm(n, next);
  if (column[last + 1] > 0)
    vector_scale(n, 1 / column[last + 1], next, next);
}

static void rotate(const double turn[2], double pair[2]) {
  const double first = turn[0] * pair[0] + turn[1] * pair[1];
  pair[1] = turn[0] * pair[1] - turn[1] * pair[0];
  pair[0] = first;
}

void gmres_improve(const gmres_system *system, const double *residual, double reduction,
                   double *x) {
  const int n = system->size;
  const double initial = vector_norm(n, residual);
  double columns[MOST_GMRES_STEPS][MOST_GMRES_STEPS + 1], turns[MOST_GMRES_STEPS][2];
  double right[MOST_GMRES_STEPS + 1] = {initial};
  int steps = 0;
  if (!(initial > 0))
    return;
  vector_scale(n, 1 / initial, residual, system->basis);
  for (; steps < MOST_GMRES_STEPS && fabs(right[steps]) > reduction * initial; steps++) {
    double *column = columns[steps];
    extend_basis(system, steps, column);
    for (int i = 0; i < steps; i++)
      rotate(turns[i], column + i);
    const double pivot = hypot(column[steps], column[steps + 1]);
    if (!(pivot > 0))
      break;
    turns[steps][0] = column[steps] / pivot;
    turns[steps][1] = column[steps + 1] / pivot;
    rotate(turns[steps], column + steps);
    rotate(turns[steps], right + steps);
  }
  double *sum = basis_vector(system, steps);
  CLEAR(sum, n);
  for (int j = steps - 1; j >= 0; j--) {
    right[j] /= columns[j][j];
    for (int i = 0; i < j; i++)
      right[i] -= columns[j][i] * right[j];
    vector_add(n, sum, right[j], basis_vector(system, j), sum);
  }
  system->precondition(system->context, sum, system->work);
  vector_add(n, x, 1, system->work, x);
}
