/* The eight-node serendipity quadrilateral, numbered as in Gmsh and VTK:
 *
 *   3 - 6 - 2
 *   7       5      Side s runs from corner s, through node s + 4, to corner (s + 1) % 4.
 *   0 - 4 - 1
 */
#pragma once

enum { Q8_NODES = 8, Q8_SIDES = 4, MOST_GAUSS_POINTS = 9 };

extern const double q8_node_position[Q8_NODES][2];

typedef struct {
  double value[Q8_NODES];
  double slope[Q8_NODES][2]; /* by ξ and η */
} q8_shape;

q8_shape q8_shape_at(double xi, double eta);

/* The Gauss–Legendre rule with 2 or 3 points a direction. Points run with ξ fastest. */
typedef struct {
  int order, count;
  double abscissa[3], line_weight[3];
  double weight[MOST_GAUSS_POINTS];
  q8_shape shape[MOST_GAUSS_POINTS];
} gauss_rule;

gauss_rule gauss_rule_of(int order);
