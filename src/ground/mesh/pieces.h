/* A mesh made of quadrilateral pieces of another's elements. Each piece is given in its element's
 * ξ and η, so curved sides stay as they are. */
#pragma once

#include "ground/geometry/pair_table.h"
#include "ground/mesh/mesh.h"

typedef struct {
  int corners[Q8_SIDES];  /* vertices, anticlockwise */
  double at[Q8_SIDES][2]; /* their ξ and η */
  int base;               /* the element */
} piece;

typedef struct {
  int base;
  double at[2];
} piece_vertex;

typedef struct {
  arena *memory;
  const mesh *base;
  piece_vertex *vertices; /* the base mesh's nodes come first */
  int vertex_count;
  pair_table middles;
  /* A side that slants in ξ and η is curved even in an element with straight sides, and a curved
   * sliver folds when it is refined. With this, such sides are made straight. */
  bool straightens;
} cutting;

talik_status cutting_begin(arena *memory, const mesh *base, cutting *job);

piece piece_of_element(const mesh *base, int element);

/* The vertex halfway between two corners of a piece, which is added if need be. */
talik_status cutting_middle(cutting *job, const piece *cell, int from, int to, int *index);

/* Surfaces, curves and fields are carried over. */
talik_status cutting_finish(cutting *job, arena *memory, const piece *pieces, int count, mesh *grid,
                            talik_error *error);
