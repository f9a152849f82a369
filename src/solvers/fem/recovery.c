#include "solvers/fem/recovery.h"

#include <math.h>

static double lagrange(const gauss_rule *rule, int i, double x) {
  double value = 1;
  for (int j = 0; j < rule->order; j++)
    if (j != i)
      value *= (x - rule->abscissa[j]) / (rule->abscissa[i] - rule->abscissa[j]);
  return value;
}

void recovery_weights(const gauss_rule *rule, double weights[Q8_NODES][MOST_GAUSS_POINTS]) {
  for (int n = 0; n < Q8_NODES; n++)
    for (int g = 0; g < rule->count; g++)
      weights[n][g] = lagrange(rule, g % rule->order, q8_node_position[n][0]) *
                      lagrange(rule, g / rule->order, q8_node_position[n][1]);
}

/* A sliver is so many times as long as it is thick, and its neighbour so many times as thick. */
static const double sliver_length = 10, sliver_contrast = 3;

talik_status find_slivers(arena *memory, const mesh *grid, bool **is_sliver) {
  const q8_shape middle = q8_shape_at(0, 0);
  double *areas, *largest, jacobian[2][2]; /* the largest area at each side's middle node */
  NEW(memory, *is_sliver, grid->element_count);
  NEW(memory, areas, grid->element_count);
  NEW(memory, largest, grid->node_count);
  for (int e = 0; e < grid->element_count; e++) {
    areas[e] = 4 * mesh_jacobian(grid, e, &middle, jacobian);
    for (int n = Q8_SIDES; n < Q8_NODES; n++)
      largest[grid->elements[e][n]] = fmax(largest[grid->elements[e][n]], areas[e]);
  }
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (int side = 0; side < Q8_SIDES * grid->element_count; side++) {
      const int e = side / Q8_SIDES, beyond = grid->elements[e][Q8_SIDES + (side + 2) % Q8_SIDES];
      int nodes[3];
      mesh_side_nodes(grid, side, nodes);
      const point a = grid->nodes[nodes[0]], b = grid->nodes[nodes[2]];
      if ((*is_sliver)[e] || largest[nodes[1]] <= sliver_contrast * areas[e] ||
          (b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y) <= sliver_length * areas[e])
        continue;
      has_grown = (*is_sliver)[e] = true;
      largest[beyond] = fmax(largest[beyond], largest[nodes[1]]); /* slivers may lie in a stack */
    }
  }
  return TALIK_OK;
}

talik_status recover_at_nodes(arena *memory, const mesh *grid, const gauss_rule *rule,
                              const bool *is_sliver, int components, const double *at_points,
                              double **at_nodes) {
  double weights[Q8_NODES][MOST_GAUSS_POINTS], *nodal;
  int(*sharing)[2]; /* [node] its ordinary elements, and its slivers */
  recovery_weights(rule, weights);
  NEW(memory, nodal, grid->node_count * components);
  NEW(memory, sharing, grid->node_count);
  for (int e = 0; e < grid->element_count; e++)
    for (int n = 0; n < Q8_NODES; n++)
      sharing[grid->elements[e][n]][is_sliver && is_sliver[e]]++;
  for (int e = 0; e < grid->element_count; e++)
    for (int c = 0; c < components; c++) {
      double values[MOST_GAUSS_POINTS], low = INFINITY, high = -INFINITY;
      for (int g = 0; g < rule->count; g++) {
        values[g] = at_points[(e * rule->count + g) * components + c];
        low = values[g] < low ? values[g] : low;
        high = values[g] > high ? values[g] : high;
      }
      for (int n = 0; n < Q8_NODES; n++) {
        double value = 0;
        for (int g = 0; g < rule->count; g++)
          value += weights[n][g] * values[g];
        value = value < low ? low : value;
        const int node = grid->elements[e][n];
        const bool is_thin = is_sliver && is_sliver[e];
        if (!is_thin || sharing[node][0] == 0)
          nodal[c * grid->node_count + node] +=
              (value > high ? high : value) / sharing[node][is_thin];
      }
    }
  *at_nodes = nodal;
  return TALIK_OK;
}

talik_status shear_strain_of(arena *memory, const mesh *grid, const gauss_rule *rule,
                             const double *displacement, double **shear) {
  NEW(memory, *shear, grid->element_count * rule->count);
  for (int e = 0; e < grid->element_count; e++)
    for (int g = 0; g < rule->count; g++) {
      double gradients[Q8_NODES][2], stretch = 0, slide = 0;
      mesh_gradients(grid, e, &rule->shape[g], gradients);
      for (int n = 0; n < Q8_NODES; n++) {
        const double *u = &displacement[2 * grid->elements[e][n]];
        stretch += gradients[n][0] * u[0] - gradients[n][1] * u[1];
        slide += gradients[n][1] * u[0] + gradients[n][0] * u[1];
      }
      (*shear)[e * rule->count + g] = sqrt(stretch * stretch + slide * slide);
    }
  return TALIK_OK;
}

double element_integral(const mesh *grid, const gauss_rule *rule, int element, const double *field,
                        double *area) {
  double integral = 0, jacobian[2][2];
  *area = 0;
  for (int g = 0; g < rule->count; g++) {
    const double weight = rule->weight[g] * mesh_jacobian(grid, element, &rule->shape[g], jacobian);
    *area += weight;
    integral += weight * field[element * rule->count + g];
  }
  return integral;
}
