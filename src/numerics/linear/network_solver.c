/* With A = W − L − Lᵀ and pivots P, the incomplete factor is F P Fᵀ, where F = I − L P⁻¹. The
 * gradients run on F⁻¹ A F⁻ᵀ with P for its preconditioner. Since A = F P + P Fᵀ + W − 2P, a
 * product with that matrix takes only the two substitutions, and none with A (Eisenstat 1981). */
#include "numerics/linear/network_solver.h"

#include "numerics/linear/conjugate_gradients.h"

#include <math.h>

struct network_solver {
  int size, link_count;
  network_link *factor;                      /* the entries of L P⁻¹ */
  double *pivot, *inverse_pivot, *remainder; /* P, P⁻¹ and W − 2P */
  double *x, *search, *product, *preconditioned, *substituted;
};

talik_status network_solver_create(arena *memory, int size, int most_links,
                                   network_solver **created) {
  network_solver *solver;
  NEW(memory, solver, 1);
  solver->size = size;
  NEW(memory, solver->factor, most_links);
  double **const vectors[] = {
      &solver->pivot,  &solver->inverse_pivot, &solver->remainder,      &solver->x,
      &solver->search, &solver->product,       &solver->preconditioned, &solver->substituted};
  for (int i = 0; i < COUNT_OF(vectors); i++)
    NEW(memory, *vectors[i], size);
  *created = solver;
  return TALIK_OK;
}

/* The pivots give the factor the matrix's diagonal, less a share of the fill that it drops, so that
 * it nearly keeps the sums of the rows too (Gustafsson 1978). A held unknown has no links. */
static void factor(network_solver *solver, const network_link *links, int count,
                   const double *diagonal) {
  const double dropped_share = 0.9;
  double *pivot = solver->pivot, *whole = solver->remainder, *onward = solver->substituted;
  network_link *entry = solver->factor;
  COPY(whole, diagonal, solver->size);
  CLEAR(onward, solver->size);
  for (const network_link *link = links; link < links + count; link++) {
    const int low = link->low, high = link->high;
    const double weight = link->weight;
    whole[high] += weight;
    if (diagonal[low] + diagonal[high] < INFINITY) {
      onward[low] += weight;
      *entry++ = *link;
    } else {
      whole[low] += weight;
    }
  }
  solver->link_count = (int)(entry - solver->factor);
  for (int i = 0; i < solver->size; i++)
    pivot[i] = whole[i] += onward[i];
  for (network_link *link = solver->factor; link < entry; link++) {
    const double weight = link->weight, scaled = weight / pivot[link->low];
    pivot[link->high] -= scaled * (weight + dropped_share * (onward[link->low] - weight));
    link->weight = scaled;
  }
  for (int i = 0; i < solver->size; i++) {
    const bool is_held = diagonal[i] == INFINITY;
    solver->inverse_pivot[i] = 1 / pivot[i];
    pivot[i] = is_held ? 0 : pivot[i];
    solver->remainder[i] = is_held ? 0 : whole[i] - 2 * pivot[i];
  }
}

/* z becomes F⁻¹ z. */
static void substitute_forward(const network_solver *solver, double *z) {
  const network_link *end = solver->factor + solver->link_count;
  for (const network_link *link = solver->factor; link < end; link++)
    z[link->high] += link->weight * z[link->low];
}

/* z becomes F⁻ᵀ z. */
static void substitute_back(const network_solver *solver, double *z) {
  for (const network_link *link = solver->factor + solver->link_count; link-- > solver->factor;)
    z[link->low] += link->weight * z[link->high];
}

static void precondition(void *context, const double *residual, double *z) {
  const network_solver *solver = context;
  for (int i = 0; i < solver->size; i++)
    z[i] = solver->inverse_pivot[i] * residual[i];
}

/* F⁻¹ A F⁻ᵀ x = P t + F⁻¹ (P x + (W − 2P) t), where t = F⁻ᵀ x. */
static void multiply(void *context, const double *x, double *product) {
  const network_solver *solver = context;
  double *t = solver->substituted;
  COPY(t, x, solver->size);
  substitute_back(solver, t);
  for (int i = 0; i < solver->size; i++)
    product[i] = solver->pivot[i] * x[i] + solver->remainder[i] * t[i];
  substitute_forward(solver, product);
  for (int i = 0; i < solver->size; i++)
    product[i] += solver->pivot[i] * t[i];
}

void network_solve(network_solver *solver, const network_link *links, int link_count,
                   const double *diagonal, double reduction, double *b) {
  const linear_system system = {.size = solver->size,
                                .context = solver,
                                .multiply = multiply,
                                .precondition = precondition,
                                .search = solver->search,
                                .product = solver->product,
                                .preconditioned = solver->preconditioned};
  factor(solver, links, link_count, diagonal);
  substitute_forward(solver, b);
  conjugate_gradients(&system, (gradient_goal){NORM_PRECONDITIONED, reduction, solver->size}, b,
                      solver->x);
  COPY(b, solver->x, solver->size);
  substitute_back(solver, b);
}
