/* The thin-plate spline through the points: u = a + b x + c y + Σ wᵢ r² ln r, with Σ wᵢ = Σ wᵢ xᵢ =
 * Σ wᵢ yᵢ = 0. It is the smoothest surface through them, and is exact for still water. */
#include "ground/site/piezometers.h"

#include "numerics/linear/blas.h"

#include <lapacke.h>

enum { PLANE_TERMS = 3 };

/* Points whose spread across their line is below this share of that along it are on the line. */
static const double least_spread = 1e-4;

static void terms_at(const site_piezometers *given, double scale, point at, double *terms) {
  for (int i = 0; i < given->count; i++) {
    const double r = hypot(at.x - given->rows[i][0], at.y - given->rows[i][1]) / scale;
    terms[i] = r > 0 ? r * r * log(r) : 0;
  }
  terms[given->count] = 1;
  terms[given->count + 1] = (at.x - given->rows[0][0]) / scale;
  terms[given->count + 2] = (at.y - given->rows[0][1]) / scale;
}

static bool are_in_line(const site_piezometers *given) {
  double xx = 0, yy = 0, xy = 0;
  for (int i = 1; i < given->count; i++) {
    const double x = given->rows[i][0] - given->rows[0][0],
                 y = given->rows[i][1] - given->rows[0][1];
    xx += x * x;
    yy += y * y;
    xy += x * y;
  }
  return xx * yy - xy * xy <= pow(least_spread * (xx + yy), 2);
}

talik_status piezometers_add_field(arena *memory, const site_piezometers *given, const mesh *grid,
                                   site_fields *fields, talik_error *error) {
  const int size = given->count + PLANE_TERMS;
  const double scale = mesh_extent(grid);
  double *matrix, *weights, *terms, *pressure;
  int *pivots;
  if (given->count == 0)
    return TALIK_OK;
  NEW(memory, matrix, size * size);
  NEW(memory, weights, size);
  NEW(memory, terms, size);
  NEW(memory, pivots, size);
  NEW(memory, pressure, grid->node_count);
  for (int i = 0; i < given->count; i++) {
    terms_at(given, scale, (point){given->rows[i][0], given->rows[i][1]}, &matrix[i * size]);
    for (int k = given->count; k < size; k++)
      matrix[k * size + i] = matrix[i * size + k];
    weights[i] = given->rows[i][2];
  }
  arena *blas;
  NEW_ARENA(memory, blas);
  TRY(blas_reserve(blas));
  const int info = LAPACKE_dgesv(LAPACK_COL_MAJOR, size, 1, matrix, size, pivots, weights, size);
  arena_free(blas);
  if (are_in_line(given) || info != 0)
    return FAIL_INPUT(error,
                      "%s: the points lie on one line, so they say nothing of the ground beside "
                      "it. Add points off that line",
                      given->place);
  for (int n = 0; n < grid->node_count; n++) {
    terms_at(given, scale, grid->nodes[n], terms);
    for (int k = 0; k < size; k++)
      pressure[n] += weights[k] * terms[k];
  }
  TRY(field_on_nodes(memory, grid, pressure, &fields->water_pressure));
  fields->water_pressure.is_linear = true;
  return TALIK_OK;
}
