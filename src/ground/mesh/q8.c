#include "ground/mesh/q8.h"

#include <math.h>

const double q8_node_position[Q8_NODES][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1},
                                              {0, -1},  {1, 0},  {0, 1}, {-1, 0}};

q8_shape q8_shape_at(double xi, double eta) {
  q8_shape shape;
  for (int n = 0; n < Q8_NODES; n++) {
    const double a = q8_node_position[n][0], b = q8_node_position[n][1];
    const double along_xi = 1 + a * xi, along_eta = 1 + b * eta;
    if (n < Q8_SIDES) {
      shape.value[n] = along_xi * along_eta * (a * xi + b * eta - 1) / 4;
      shape.slope[n][0] = a * along_eta * (2 * a * xi + b * eta) / 4;
      shape.slope[n][1] = b * along_xi * (a * xi + 2 * b * eta) / 4;
    } else if (a == 0) {
      shape.value[n] = (1 - xi * xi) * along_eta / 2;
      shape.slope[n][0] = -xi * along_eta;
      shape.slope[n][1] = b * (1 - xi * xi) / 2;
    } else {
      shape.value[n] = along_xi * (1 - eta * eta) / 2;
      shape.slope[n][0] = a * (1 - eta * eta) / 2;
      shape.slope[n][1] = -eta * along_xi;
    }
  }
  return shape;
}

gauss_rule gauss_rule_of(int order) {
  gauss_rule rule = {
      .order = 2, .count = 4, .abscissa = {-1 / sqrt(3), 1 / sqrt(3)}, .line_weight = {1, 1}};
  if (order == 3)
    rule = (gauss_rule){.order = 3,
                        .count = 9,
                        .abscissa = {-sqrt(0.6), 0, sqrt(0.6)},
                        .line_weight = {5.0 / 9, 8.0 / 9, 5.0 / 9}};
  for (int g = 0; g < rule.count; g++) {
    const int i = g % rule.order, j = g / rule.order;
    rule.weight[g] = rule.line_weight[i] * rule.line_weight[j];
    rule.shape[g] = q8_shape_at(rule.abscissa[i], rule.abscissa[j]);
  }
  return rule;
}
