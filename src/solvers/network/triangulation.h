/* Linear triangles on the nodes of a Q8 mesh. Q8's own lumped weights are negative at its corners,
 * and its stiffness lets a front overshoot. */
#pragma once

#include "ground/mesh/mesh.h"

typedef struct {
  int nodes[3]; /* anticlockwise */
  int soil;
} triangle;

typedef struct {
  int count;
  triangle *triangles;
} triangulation;

/* Delaunay within each soil, so that heat flows from warm to cold along every side. `soil_of` is by
 * element. */
talik_status triangulate(arena *memory, const mesh *grid, const int *soil_of,
                         triangulation *result);

/* Makes any triangles Delaunay within each soil. */
talik_status triangulation_flip(arena *memory, const mesh *grid, triangulation *result);

/* Of the angle at a corner of a triangle. */
double triangle_cotangent(const mesh *grid, const triangle *cell, int corner);
double triangle_area(const mesh *grid, const triangle *cell);
