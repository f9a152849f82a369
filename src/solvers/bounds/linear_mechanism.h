/* A mechanism as a continuous velocity that is linear on small triangles, whether it came from an
 * upper bound or from Q8 elements. A jump is a strip of triangles between two rows of nodes that
 * lie on one another. */
#pragma once

#include "solvers/bounds/bound.h"

typedef struct {
  int node[3];        /* anticlockwise */
  point gradients[3]; /* of the barycentric coordinates */
  double area;        /* a jump is taken to be very thin here, and not without width */
  double shear;       /* γ = √((ε_xx − ε_yy)² + γ_xy²) */
  double intensity;   /* γ; but of a jump, as if it were spread over the triangles beside it */
  double vorticity;   /* ∂v/∂x − ∂u/∂y */
  double size;        /* the root of the area of the element that it is part of; 0 in a jump */
} mechanism_triangle;

typedef struct {
  point at, velocity;
  double speed;
  int next; /* anticlockwise along the outline, or -1 */
} mechanism_node;

typedef struct {
  int node_count, count;
  mechanism_node *nodes;
  mechanism_triangle *triangles;
  double support_speed; /* of the slowest support that moves, or INFINITY */
} linear_mechanism;

/* Each triangle is cut along an even lattice, as fine as its degree. */
talik_status linear_mechanism_of_bound(arena *memory, const bound *upper, linear_mechanism *field);

/* `velocity` holds x and y by node. */
talik_status linear_mechanism_of_mesh(arena *memory, const model *body, const double *velocity,
                                      linear_mechanism *field);
