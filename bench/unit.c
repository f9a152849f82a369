/* Prints U for a mesh, in seconds: the time of one numeric supernodal CHOLMOD factorisation of its
 * elastic stiffness, on one thread, with CHOLMOD's own settings and the better ordering. */
#include "base/team.h"
#include "input/formats/file.h"
#include "input/formats/msh.h"
#include "numerics/linear/blas.h"
#include "numerics/linear/suitesparse.h"
#include "solvers/fem/supports.h"

#include <stdio.h>
#include <stdlib.h>

enum { ELEMENT_DOFS = 2 * Q8_NODES, MOST_REPEATS = 25 };

/* With both Lamé constants 1; the values do not affect the time. */
static double stiffness_entry(double gradients[MOST_GAUSS_POINTS][Q8_NODES][2],
                              const double *weights, int row, int column) {
  const int a = row / 2, i = row % 2, b = column / 2, j = column % 2;
  double entry = 0;
  for (int g = 0; g < MOST_GAUSS_POINTS; g++) {
    const double *left = gradients[g][a], *right = gradients[g][b];
    entry += weights[g] * (left[i] * right[j] + left[j] * right[i] +
                           (i == j) * (left[0] * right[0] + left[1] * right[1]));
  }
  return entry;
}

static talik_status assemble(arena *memory, const model *body, cholmod_holder *holder) {
  const mesh *grid = body->grid;
  int *unknown, count = 0;
  NEW(memory, unknown, 2 * grid->node_count);
  for (int k = 0; k < 2 * grid->node_count; k++)
    unknown[k] = body->fixed[k / 2][k % 2] ? -1 : count++;
  cholmod_triplet *entries = cholmod_allocate_triplet(
      (size_t)count, (size_t)count, (size_t)grid->element_count * ELEMENT_DOFS * ELEMENT_DOFS, -1,
      CHOLMOD_REAL, &holder->common);
  if (!entries)
    return TALIK_OUT_OF_MEMORY;
  for (int e = 0; e < grid->element_count; e++) {
    double gradients[MOST_GAUSS_POINTS][Q8_NODES][2], weights[MOST_GAUSS_POINTS];
    for (int g = 0; g < MOST_GAUSS_POINTS; g++)
      weights[g] =
          body->rule.weight[g] * mesh_gradients(grid, e, &body->rule.shape[g], gradients[g]);
    for (int k = 0; k < ELEMENT_DOFS * ELEMENT_DOFS; k++) {
      const int r = k / ELEMENT_DOFS, c = k % ELEMENT_DOFS;
      const int row = unknown[2 * grid->elements[e][r / 2] + r % 2];
      const int column = unknown[2 * grid->elements[e][c / 2] + c % 2];
      if (column < 0 || row < column)
        continue;
      ((int *)entries->i)[entries->nnz] = row;
      ((int *)entries->j)[entries->nnz] = column;
      ((double *)entries->x)[entries->nnz++] = stiffness_entry(gradients, weights, r, c);
    }
  }
  holder->matrix = cholmod_triplet_to_sparse(entries, 0, &holder->common);
  cholmod_free_triplet(&entries, &holder->common);
  return holder->matrix ? TALIK_OK : TALIK_OUT_OF_MEMORY;
}

static int by_value(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The median time, after a first factorisation that also allocates. */
static double time_ordering(cholmod_holder *holder, int ordering) {
  double times[MOST_REPEATS], total = 0;
  int count = 0;
  holder->common.supernodal = CHOLMOD_SUPERNODAL;
  holder->common.nmethods = 1;
  holder->common.method[0].ordering = ordering;
  cholmod_free_factor(&holder->factor, &holder->common);
  holder->factor = cholmod_analyze(holder->matrix, &holder->common);
  if (!holder->factor || !cholmod_holder_factorize(holder))
    return INFINITY;
  for (; count < MOST_REPEATS && (count < 3 || total < 0.5); count++) {
    const double start = seconds_now();
    cholmod_holder_factorize(holder);
    total += times[count] = seconds_now() - start;
  }
  qsort(times, (size_t)count, sizeof *times, by_value);
  return times[count / 2];
}

static talik_status measure(arena *memory, const char *path, talik_error *error) {
  char *bytes;
  size_t length;
  mesh *grid;
  cholmod_holder *holder;
  TRY(file_read(memory, path, LARGEST_MESH_FILE, &bytes, &length, error));
  TRY(msh_parse(memory, path, bytes, length, &grid, error));
  model body = {.grid = grid, .rule = gauss_rule_of(3)};
  NEW(memory, body.fixed, grid->node_count);
  TRY(supports_add_default(&body, error));
  TRY(cholmod_holder_create(memory, &holder));
  TRY(assemble(memory, &body, holder));
  TRY(blas_reserve(memory));
  const double by_degree = time_ordering(holder, CHOLMOD_AMD);
  printf("%.6g\n", fmin(by_degree, time_ordering(holder, CHOLMOD_NESDIS)));
  return TALIK_OK;
}

int main(int count, char **arguments) {
  talik_error error = {"usage: unit MESH.msh"};
  arena *memory = arena_create(NULL);
  const talik_status status = arena_verdict(
      memory, memory && count == 2 ? measure(memory, arguments[1], &error) : TALIK_BAD_INPUT,
      &error);
  if (status != TALIK_OK)
    fprintf(stderr, "%s\n", error.message);
  arena_free(memory);
  return status != TALIK_OK;
}
