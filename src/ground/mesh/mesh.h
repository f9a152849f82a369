/* A conforming, connected mesh of anticlockwise Q8 elements. */
#pragma once

#include "base/arena.h"
#include "ground/geometry/point.h"
#include "ground/mesh/q8.h"

#include <stdint.h>

typedef struct {
  const char *name;
  int count;
  int *members; /* [count] elements of a surface; sides of a curve, as 4 * element + side */
} mesh_group;

typedef struct {
  const char *name;
  double *values; /* [node_count], NaN where the file gives none */
} mesh_field;

typedef struct {
  const char *source; /* the file, for messages */
  int node_count, element_count, surface_count, curve_count, field_count;
  int split_triangles;       /* how many the file had, for whose sake all its cells were split */
  point *nodes;              /* [node_count] */
  int (*elements)[Q8_NODES]; /* [element_count] */
  int64_t *element_tags;     /* [element_count] the file's numbers, for messages; may be NULL */
  mesh_group *surfaces;      /* [surface_count] */
  mesh_group *curves;        /* [curve_count] */
  mesh_field *fields;        /* [field_count] */
  mesh_group boundary;       /* the sides that no other element shares; set by mesh_finish */
  point lowest, highest;     /* the bounding box; set by mesh_finish */
} mesh;

/* Checks the elements and how they join, and finds the boundary. */
talik_status mesh_finish(arena *memory, mesh *grid, talik_error *error);

/* The start, middle and end of a side. The element lies to its left. */
void mesh_side_nodes(const mesh *grid, int side, int nodes[3]);

point mesh_position(const mesh *grid, int element, const q8_shape *shape);
/* Quadratic shape functions overshoot at a front, so the value is held within the nodes' range. */
double mesh_interpolate(const mesh *grid, int element, const q8_shape *shape, const double *nodal);

/* jacobian[i][j] = ∂x_i/∂ξ_j. Returns its determinant. */
double mesh_jacobian(const mesh *grid, int element, const q8_shape *shape, double jacobian[2][2]);

/* The shape functions' derivatives by x and y. Returns the Jacobian's determinant. */
double mesh_gradients(const mesh *grid, int element, const q8_shape *shape,
                      double gradients[Q8_NODES][2]);

/* The longer side of the bounding box. */
double mesh_extent(const mesh *grid);

const mesh_group *mesh_group_named(const mesh_group *groups, int count, const char *name);

/* Adds a member to the group of that name, which is made if need be. */
talik_status mesh_join_group(arena *memory, mesh_group **groups, int *count, const char *name,
                             int member);

/* Changes with anything in the mesh that could change a result. */
uint64_t mesh_hash(const mesh *grid, uint64_t hash);
