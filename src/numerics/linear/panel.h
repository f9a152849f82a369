/* The dense arithmetic of one front. A plane mesh has thousands of small ones, on which calls into
 * BLAS, and the copies that they make, cost several times the arithmetic itself.
 *
 * Rows go in blocks of LANES, and a block holds one vector for each column. A front's own rows fill
 * whole blocks, and so do those below them, with zeros. Products then read their operands as they
 * lie. The factor has the reciprocals of its pivots on the diagonal. */
#pragma once

#include "base/lanes.h"
#include "numerics/linear/fronts.h"

static inline int blocks_of(int rows) {
  return (rows + LANES - 1) / LANES;
}

/* In vectors: a front's columns of the factor, and the lower triangle of its update. */
static inline size_t panel_size(const front *shape) {
  return (size_t)(blocks_of(shape->width) + blocks_of(shape->below)) * (size_t)shape->width;
}

static inline size_t update_block_start(int block) {
  return (size_t)block * (size_t)(block + 1) * (LANES / 2);
}

static inline size_t update_size(const front *shape) {
  return update_block_start(blocks_of(shape->below));
}

/* Where an entry of the panel lies, in doubles. Rows below count on from whole blocks. */
static inline int panel_place(const front *shape, int row, int column) {
  return (row / LANES * shape->width + column) * LANES + row % LANES;
}

typedef struct {
  const front *shape;
  lanes *panel, *update;
  const int *in_parent; /* [whole blocks of `below`] its rows as the parent's */
} dense_front;

typedef struct {
  /* Adds the child's update to the parent's panel, or the rest of it to the parent's update. */
  void (*extend_panel)(const dense_front *child, const dense_front *parent);
  void (*extend_update)(const dense_front *child, const dense_front *parent);
  /* Factors the panel as L and M below it, and sets the update to −M Mᵀ. */
  void (*eliminate)(const dense_front *own, bool *definite);
  /* The front's share of x ← L⁻¹ x and of x ← L⁻ᵀ x. `work` has a vector for each block. */
  void (*forward)(const dense_front *own, double *x, lanes *work);
  void (*back)(const dense_front *own, double *x, lanes *work);
} panel_kernels;

panel_kernels panel_kernels_for(talik_vector_path path);
