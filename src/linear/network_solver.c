#include "linear/network_solver.h"

#include "linear/vector.h"

struct network_solver {
  int size;
  double *whole_diagonal, *inverse_pivot, *x, *search, *product, *preconditioned;
};

talik_status network_solver_create(arena *memory, int size, network_solver **created) {
  network_solver *solver;
  NEW(memory, solver, 1);
  solver->size = size;
  double **const vectors[] = {
      &solver->whole_diagonal, &solver->inverse_pivot, &solver->x,
      &solver->search,         &solver->product,       &solver->preconditioned};
  for (int i = 0; i < COUNT_OF(vectors); i++)
    NEW(memory, *vectors[i], size);
  *created = solver;
  return TALIK_OK;
}

/* M = (P − L) P⁻¹ (P − Lᵀ), with the pivots P chosen so that M has the matrix's diagonal. */
static void factor(network_solver *solver, const network_link *links, int count,
                   const double *diagonal) {
  double *pivot = solver->inverse_pivot;
  COPY(solver->whole_diagonal, diagonal, solver->size);
  for (const network_link *link = links; link < links + count; link++) {
    solver->whole_diagonal[link->low] += link->weight;
    solver->whole_diagonal[link->high] += link->weight;
  }
  COPY(pivot, solver->whole_diagonal, solver->size);
  for (const network_link *link = links; link < links + count; link++)
    pivot[link->high] -= link->weight * link->weight / pivot[link->low];
  for (int i = 0; i < solver->size; i++) {
    pivot[i] = 1 / pivot[i];
    solver->whole_diagonal[i] = isinf(diagonal[i]) ? 0 : solver->whole_diagonal[i];
  }
}

static void precondition(const network_solver *solver, const network_link *links, int count,
                         const double *residual) {
  const double *inverse = solver->inverse_pivot;
  double *z = solver->preconditioned;
  for (int i = 0; i < solver->size; i++)
    z[i] = inverse[i] * residual[i];
  for (const network_link *link = links; link < links + count; link++)
    z[link->high] += inverse[link->high] * link->weight * z[link->low];
  for (const network_link *link = links + count; link-- > links;)
    z[link->low] += inverse[link->low] * link->weight * z[link->high];
}

void network_solve(network_solver *solver, const network_link *links, int link_count,
                   const double *diagonal, double reduction, double *b) {
  const int n = solver->size;
  double alignment = 0, wanted = 0;
  factor(solver, links, link_count, diagonal);
  CLEAR(solver->x, n);
  for (int iteration = 0; iteration < n; iteration++) {
    precondition(solver, links, link_count, b);
    const double next = vector_dot(n, b, solver->preconditioned);
    wanted = iteration ? wanted : reduction * reduction * next;
    if (!(next > wanted))
      break;
    vector_add(n, solver->preconditioned, iteration ? next / alignment : 0, solver->search,
               solver->search);
    alignment = next;
    for (int i = 0; i < n; i++)
      solver->product[i] = solver->whole_diagonal[i] * solver->search[i];
    for (const network_link *link = links; link < links + link_count; link++) {
      solver->product[link->low] -= link->weight * solver->search[link->high];
      solver->product[link->high] -= link->weight * solver->search[link->low];
    }
    const double length = alignment / vector_dot(n, solver->search, solver->product);
    vector_add(n, solver->x, length, solver->search, solver->x);
    vector_add(n, b, -length, solver->product, b);
  }
  COPY(b, solver->x, n);
}
