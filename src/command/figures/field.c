#include "command/figures/field.h"

#include "solvers/fem/recovery.h"

#include <math.h>
#include <string.h>

static double part_of(const double *value, int part) {
  switch (part) {
  case PART_LENGTH:
    return hypot(value[0], value[1]);
  case PART_SHEAR:
    return hypot((value[0] - value[1]) / 2, value[3]);
  case PART_MEAN:
    return (value[0] + value[1] + value[2]) / 3;
  default:
    return value[part];
  }
}

static talik_status spread(arena *memory, const mesh *grid, const double *nodal, int stride,
                           int part, element_values **values) {
  NEW(memory, *values, grid->element_count);
  for (int e = 0; e < grid->element_count; e++)
    for (int n = 0; n < Q8_NODES; n++)
      (*values)[e][n] = part_of(&nodal[stride * grid->elements[e][n]], part);
  return TALIK_OK;
}

/* At 3×3 points the stress of nearly incompressible ground swings from point to point. Its best
 * bilinear fit does not. The fit is given at the 2×2 points. */
static void fit_bilinear(const gauss_rule *fine, const gauss_rule *coarse, const double *stress,
                         double fitted[4][4]) {
  memset(fitted, 0, 4 * sizeof *fitted);
  for (int k = 0; k < 4; k++)
    for (int g = 0; g < fine->count; g++) {
      const double along = 1 + fine->abscissa[g % 3] / coarse->abscissa[k % 2];
      const double across = 1 + fine->abscissa[g / 3] / coarse->abscissa[k / 2];
      for (int c = 0; c < 4; c++)
        fitted[k][c] += fine->weight[g] * along * across / 4 * stress[4 * g + c];
    }
}

/* Recovers the nodal values from one material's elements alone. A sliver keeps its own mean. */
static talik_status recover_material(arena *scratch, const section *ground,
                                     const talik_array *array, int part, int material,
                                     const field *quantity) {
  const mesh *grid = ground->grid;
  const int given = (int)array->shape[1], stride = array->rank == 3 ? 4 : 1;
  const bool is_fitted = given == 9 && stride == 4 && text_ends_with(array->path, "/stress");
  const gauss_rule rule = gauss_rule_of(given == 4 || is_fitted ? 2 : 3), fine = gauss_rule_of(3);
  mesh own = {.node_count = grid->node_count};
  double *at_points, *nodal;
  NEW(scratch, own.elements, grid->element_count);
  NEW(scratch, at_points, grid->element_count * rule.count);
  for (int e = 0; e < grid->element_count; e++) {
    if (ground->material_of[e] != material)
      continue;
    const double *own_values = &array->reals[e * given * stride];
    double fitted[4][4];
    if (is_fitted)
      fit_bilinear(&fine, &rule, own_values, fitted);
    double *points = at_points + own.element_count * rule.count, mean = 0;
    for (int g = 0; g < rule.count; g++) {
      points[g] = part_of(is_fitted ? fitted[g] : &own_values[g * stride], part);
      mean += points[g] / rule.count;
    }
    for (int n = 0; n < Q8_NODES; n++)
      quantity->values[e][n] = mean;
    COPY(own.elements[own.element_count], grid->elements[e], Q8_NODES);
    own.element_count += !quantity->is_sliver[e];
  }
  TRY(recover_at_nodes(scratch, &own, &rule, NULL, 1, at_points, &nodal));
  for (int e = 0; e < grid->element_count; e++)
    for (int n = 0; n < Q8_NODES && ground->material_of[e] == material && !quantity->is_sliver[e];
         n++)
      quantity->values[e][n] = nodal[grid->elements[e][n]];
  return TALIK_OK;
}

talik_status field_of(arena *memory, const section *ground, const view *shown, field *quantity) {
  const mesh *grid = ground->grid;
  const talik_array *array = talik_result_array(ground->result, shown->path);
  const double *temperature =
      result_reals(ground->result, "/nodal/temperature", grid->node_count, 1);
  *quantity = (field){.unit = array->units};
  if (temperature && text_equal(shown->path, "/final/temperature")) /* it does not jump */
    return spread(memory, grid, temperature, 1, 0, &quantity->values);
  if (shown->part == PART_LENGTH) {
    quantity->vector = array->reals;
    for (int k = 0; k < 2; k++)
      TRY(spread(memory, grid, array->reals, 2, k, &quantity->components[k]));
  }
  if (array->shape[1] <= 2)
    return spread(memory, grid, array->reals, array->shape[1] == 2 ? 2 : 1, shown->part,
                  &quantity->values);
  NEW(memory, quantity->values, grid->element_count);
  TRY(find_slivers(memory, grid, &quantity->is_sliver));
  for (int material = 0; material < ground->material_count; material++) {
    arena *scratch;
    NEW_ARENA(memory, scratch);
    TRY(recover_material(scratch, ground, array, shown->part, material, quantity));
    arena_free(scratch);
  }
  return TALIK_OK;
}

bool element_is_in(const mesh *grid, int element, extent window) {
  extent own = NO_EXTENT;
  for (int n = 0; n < Q8_NODES; n++)
    extent_include(&own, grid->nodes[grid->elements[element][n]]);
  return own.lowest.x <= window.highest.x && own.highest.x >= window.lowest.x &&
         own.lowest.y <= window.highest.y && own.highest.y >= window.lowest.y;
}

/* The value below which 92% of the field's integral lies. Slivers are left out, or the rest of
 * a band that runs through them would be too pale to see. */
static double usual_high_of(const mesh *grid, const field *quantity, extent window, double high) {
  enum { BINS = 2000 };
  const q8_shape middle = q8_shape_at(0, 0);
  double sums[BINS + 1] = {0}, total = 0, jacobian[2][2];
  for (int e = 0; e < grid->element_count; e++) {
    const double area =
        element_is_in(grid, e, window) && !(quantity->is_sliver && quantity->is_sliver[e])
            ? mesh_jacobian(grid, e, &middle, jacobian)
            : 0;
    for (int n = 0; n < Q8_NODES; n++) {
      const double share = quantity->values[e][n] / high;
      if (share > 0 && share <= 1) {
        sums[(int)(BINS * share)] += area * share;
        total += area * share;
      }
    }
  }
  int bin = BINS;
  for (double above = sums[BINS]; above < 0.08 * total && bin > 0;)
    above += sums[--bin];
  return fmin(high, high * (bin + 1) / BINS);
}

value_range field_range(const mesh *grid, const field *quantity, extent window) {
  value_range range = {INFINITY, -INFINITY, 0};
  for (int e = 0; e < grid->element_count; e++) {
    const bool is_in = element_is_in(grid, e, window);
    for (int n = 0; is_in && n < Q8_NODES; n++)
      if (fabs(quantity->values[e][n]) < 1e100) {
        range.low = fmin(range.low, quantity->values[e][n]);
        range.high = fmax(range.high, quantity->values[e][n]);
      }
  }
  range.usual_high =
      range.high > 0 ? usual_high_of(grid, quantity, window, range.high) : range.high;
  return range;
}
