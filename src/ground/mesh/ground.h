/* Places in a mesh: the element at a point, the ground surface and its crest. */
#pragma once

#include "ground/geometry/box_tree.h"
#include "ground/mesh/mesh.h"

typedef struct {
  int element;
  q8_shape shape;
} mesh_location;

/* False if the point lies outside the mesh by more than rounding in a drawing would explain. */
bool mesh_locate(const mesh *grid, point where, mesh_location *found);

/* For many searches: an index of the elements, and the same search through it. */
talik_status mesh_index_elements(arena *memory, const mesh *grid, box_tree **elements);
bool mesh_locate_indexed(const mesh *grid, const box_tree *elements, point where,
                         mesh_location *found);

/* The parts of the boundary that face up, as straight pieces from left to right. */
typedef struct {
  int count;
  point (*pieces)[2]; /* in the order of their left ends */
  double *reach;      /* [count] the furthest right end up to each */
} ground_surface;

talik_status ground_surface_of(arena *memory, const mesh *grid, ground_surface *surface);

/* The level of the ground at x, or -INFINITY beside the mesh. */
double ground_level(const ground_surface *surface, double x);

/* The point that stands highest above the chord between the surface's ends. Where none stands
 * out, the higher end of an even slope, or the middle of level ground. */
point ground_crest(const mesh *grid, const ground_surface *surface);

/* 1 if the ground's right end is the lower, -1 if its left is, 0 if they are level. */
int ground_facing(const mesh *grid, const ground_surface *surface);
