/* Solves (diagonal + the Laplacian of weighted links) x = b by conjugate gradients on an incomplete
 * Cholesky factor. Over a time step such a matrix is so nearly diagonal that a dozen iterations
 * cost a fraction of a full factor, which would be needed anew whenever a node starts or ends
 * freezing. */
#pragma once

#include "base/arena.h"

typedef struct {
  int low, high; /* links are sorted by `low`, which is the smaller */
  double weight;
} network_link;

typedef struct network_solver network_solver;

talik_status network_solver_create(arena *memory, int size, int most_links,
                                   network_solver **created);

/* Overwrites b. An infinite diagonal holds its unknown at zero. Stops once the preconditioned
 * residual has fallen by `reduction`. */
void network_solve(network_solver *solver, const network_link *links, int link_count,
                   const double *diagonal, double reduction, double *b);
