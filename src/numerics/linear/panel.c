#include "numerics/linear/panel.h"

#include "base/lane_sums.h"

#include <math.h>

/* A product of row blocks: C[r][j] −= Σ A[r][k] B[k][j], over `depth` values of k, for the first
 * `columns` of B's lanes. */
typedef struct {
  const lanes *A, *B;
  int stride, depth, columns;
  bool overwrites; /* C is taken as zero */
} product;

/* Its sums must stay in registers, so each instruction set has a tile of its own: so many vectors
 * of that set's size, by so many columns. */
#define DEFINE_TILE(name, doubles, vectors, tile_columns)                                          \
  LANEWISE void name(const product *job, lanes *const *C) {                                        \
    typedef double native __attribute__((vector_size((doubles) * sizeof(double))));                \
    enum { PER_BLOCK = LANES / (doubles) };                                                        \
    for (int first = 0; first < job->columns; first += (tile_columns)) {                           \
      native sums[vectors][tile_columns] = {{{0}}};                                                \
      for (int k = 0; k < job->depth; k++)                                                         \
        UNROLLED for (int v = 0; v < (vectors); v++) {                                             \
          const native a =                                                                         \
              ((const native *)&job->A[v / PER_BLOCK * job->stride + k])[v % PER_BLOCK];           \
          UNROLLED for (int j = 0; j < (tile_columns); j++) sums[v][j] -=                          \
              a * ((const double *)&job->B[k])[first + j];                                         \
        }                                                                                          \
      UNROLLED for (int j = 0; j < (tile_columns); j++)                                            \
          UNROLLED for (int v = 0; v < (vectors); v++) {                                           \
        native *entry = (native *)&C[v / PER_BLOCK][first + j] + v % PER_BLOCK;                    \
        if (job->overwrites)                                                                       \
          *entry = sums[v][j];                                                                     \
        else if (first + j < job->columns)                                                         \
          *entry += sums[v][j];                                                                    \
      }                                                                                            \
    }                                                                                              \
  }

DEFINE_TILE(tile_of_pairs, 2, 4, 2)
DEFINE_TILE(tile_of_fours, 4, 2, 4)
DEFINE_TILE(tile_of_one_block, 8, 1, 8)
DEFINE_TILE(tile_of_two_blocks, 8, 2, 8)
DEFINE_TILE(tile_of_three_blocks, 8, 3, 8)

enum { MOST_TILE_BLOCKS = 3 };

LANEWISE int tile_blocks(talik_vector_path path, int left) {
  if (path != TALIK_VECTOR_AVX512)
    return 1;
  return left < MOST_TILE_BLOCKS ? left : MOST_TILE_BLOCKS;
}

LANEWISE void subtract_product(talik_vector_path path, const product *job, int blocks,
                               lanes *const *C) {
  if (path == TALIK_VECTOR_PORTABLE)
    tile_of_pairs(job, C);
  else if (path == TALIK_VECTOR_AVX2)
    tile_of_fours(job, C);
  else if (blocks == 1)
    tile_of_one_block(job, C);
  else if (blocks == 2)
    tile_of_two_blocks(job, C);
  else
    tile_of_three_blocks(job, C);
}

LANEWISE int columns_in_block(int width, int block) {
  return width - block * LANES < LANES ? width - block * LANES : LANES;
}

/* 1 in the lanes after the given one. */
LANEWISE lanes lanes_after(int lane) {
  static const double steps[2 * LANES] = {[LANES] = 1, 1, 1, 1, 1, 1, 1, 1};
  lanes mask;
  __builtin_memcpy(&mask, steps + LANES - 1 - lane, sizeof mask);
  return mask;
}

LANEWISE bool factor_diagonal(lanes *D, int count) {
  lanes columns[LANES] = {{0}};
  bool definite = true;
  UNROLLED for (int j = 0; j < LANES && j < count; j++) {
    lanes column = D[j];
    UNROLLED for (int k = 0; k < j; k++) column -= columns[k] * columns[k][j];
    definite = definite && column[j] > 0;
    const double reciprocal = 1 / sqrt(column[j]);
    D[j] = columns[j] = column * lanes_after(j) * reciprocal;
    D[j][j] = reciprocal;
  }
  return definite;
}

/* X ← X D⁻ᵀ */
LANEWISE void divide_by_diagonal(const lanes *D, int count, lanes *X) {
  lanes solved[LANES];
  UNROLLED for (int j = 0; j < LANES && j < count; j++) {
    lanes column = X[j];
    UNROLLED for (int k = 0; k < j; k++) column -= solved[k] * D[k][j];
    X[j] = solved[j] = column * D[j][j];
  }
}

LANEWISE bool factor_panel(talik_vector_path path, const dense_front *own) {
  const int width = own->shape->width;
  const int height = blocks_of(width) + blocks_of(own->shape->below);
  for (int block = 0; block < blocks_of(width); block++) {
    const int first = block * LANES, count = columns_in_block(width, block);
    lanes *diagonal = own->panel + block * width + first;
    for (int r = block, blocks; r < height; r += blocks) {
      lanes *rows = own->panel + r * width, *C[MOST_TILE_BLOCKS];
      blocks = tile_blocks(path, height - r);
      for (int b = 0; b < MOST_TILE_BLOCKS; b++)
        C[b] = rows + (b < blocks ? b * width : 0) + first;
      if (block > 0)
        subtract_product(path, &(product){rows, diagonal - first, width, first, count, false},
                         blocks, C);
      if (r == block && !factor_diagonal(diagonal, count))
        return false;
      for (int b = r == block; b < blocks; b++)
        divide_by_diagonal(diagonal, count, C[b]);
    }
  }
  return true;
}

LANEWISE void eliminate(talik_vector_path path, const dense_front *own, bool *definite) {
  const int width = own->shape->width, height = blocks_of(own->shape->below);
  const lanes *M = own->panel + blocks_of(width) * width;
  *definite = factor_panel(path, own);
  for (int end = height, blocks; end > 0 && *definite; end -= blocks) {
    blocks = tile_blocks(path, end);
    for (int column = 0; column < end; column++) {
      const int r = column > end - blocks ? column : end - blocks;
      lanes *C[MOST_TILE_BLOCKS];
      for (int b = 0; b < MOST_TILE_BLOCKS; b++)
        C[b] = own->update + update_block_start(r + b < end ? r + b : r) + column * LANES;
      subtract_product(path,
                       &(product){M + r * width, M + column * width, width, width, LANES, true},
                       end - r, C);
    }
  }
}

typedef long long lane_indices __attribute__((vector_size(sizeof(lanes))));
typedef long long four_masks __attribute__((vector_size(sizeof(four_lanes))));

enum { FOUR = LANES / 2 };

/* Rows that follow each other in half a block of the parent, from its lane `shift` on. The lanes
 * around them are read too, and masked, so an update needs a spare vector on either side. */
LANEWISE void extend_run(const double *source, const int *places, int shift, int run, int from,
                         int to, four_lanes *into, int offset) {
  const four_masks own = {0, 1, 2, 3}, is_taken = (own >= shift) & (own < shift + run);
  for (int j = from; j < to; j++) {
    four_masks bits;
    __builtin_memcpy(&bits, source + j * LANES, sizeof bits);
    into[2 * (places[j] - offset)] += (four_lanes)(bits & is_taken);
  }
}

/* Adds columns `from` to `to` of one row block. Its lanes `first` to `end` lie in the parent's row
 * block `into`, whose columns count from `offset`. */
LANEWISE void extend_lanes(talik_vector_path path, const lanes *block, const int *places,
                           const int *rows, int first, int end, int from, int to, lanes *into,
                           int offset) {
#ifndef __clang__
  if (path == TALIK_VECTOR_AVX512) {
    const lane_indices own = {0, 1, 2, 3, 4, 5, 6, 7};
    lane_indices source = (lane_indices){0} + LANES;
    for (int l = first; l < end; l++) {
      const lane_indices is_here = own == (rows[l] & (LANES - 1));
      source = (source & ~is_here) | (is_here & l);
    }
    for (int j = from; j < to; j++)
      into[places[j] - offset] += __builtin_shuffle(block[j], (lanes){0}, source);
    return;
  }
#endif
  (void)path;
  for (int l = first, run; l < end; l += run) {
    const int lane = rows[l] % LANES, shift = lane % FOUR;
    for (run = 1; l + run < end && shift + run < FOUR && rows[l + run] == rows[l] + run;)
      run++;
    extend_run((const double *)block + l - shift, places, shift, run, from, to,
               (four_lanes *)into + lane / FOUR, offset);
  }
}

LANEWISE void extend(talik_vector_path path, const dense_front *child, const dense_front *parent,
                     bool to_update) {
  const int *places = child->in_parent, count = child->shape->below;
  const int width = parent->shape->width, own_blocks = blocks_of(width);
  int split = 0;
  while (split < count && places[split] < width)
    split++;
  for (int row = to_update ? split : 0, end; row < count; row = end) {
    const int start = row / LANES * LANES, target = places[row] / LANES;
    for (end = row + 1; end < count && end < start + LANES && places[end] / LANES == target;)
      end++;
    lanes *into = to_update ? parent->update + update_block_start(target - own_blocks)
                            : parent->panel + target * width;
    extend_lanes(path, child->update + update_block_start(row / LANES), places, places + start,
                 row - start, end - start, to_update ? split : 0,
                 to_update || end < split ? end : split, into, to_update ? own_blocks * LANES : 0);
  }
}

/* Σ A[k] x[k], in four sums so that one product need not wait for the last. */
LANEWISE lanes combine(talik_vector_path path, const lanes *A, const double *x, int count) {
  lane_sum sums[4];
  int k = 0;
  UNROLLED for (int j = 0; j < 4; j++) sum_clear(path, &sums[j]);
  for (; k + 4 <= count; k += 4)
    UNROLLED for (int j = 0; j < 4; j++) sum_add(path, &sums[j], A[k + j] * x[k + j]);
  for (; k < count; k++)
    sum_add(path, &sums[0], A[k] * x[k]);
  return (sums[0].whole + sums[1].whole) + (sums[2].whole + sums[3].whole);
}

LANEWISE void forward(talik_vector_path path, const dense_front *own, double *x, lanes *work) {
  const front *shape = own->shape;
  const int width = shape->width;
  const lanes *rows = own->panel;
  double *solved = x + shape->first;
  for (int first = 0; first < width; first += LANES, rows += width) {
    const int count = columns_in_block(width, first / LANES);
    lanes taken = combine(path, rows, solved, first);
    UNROLLED for (int j = 0; j < LANES && j < count; j++) {
      const double value = (solved[first + j] - taken[j]) * rows[first + j][j];
      solved[first + j] = value;
      taken += rows[first + j] * value;
    }
  }
  for (int block = 0; block < blocks_of(shape->below); block++, rows += width)
    lanes_store(path, &work[block], combine(path, rows, solved, width));
  for (int i = 0; i < shape->below; i++)
    x[shape->rows[i]] -= ((const double *)work)[i];
}

LANEWISE void back(talik_vector_path path, const dense_front *own, double *x, lanes *work) {
  const front *shape = own->shape;
  const int width = shape->width, own_blocks = blocks_of(width);
  const int height = own_blocks + blocks_of(shape->below);
  double *solved = x + shape->first, *known = (double *)(work + own_blocks);
  for (int i = 0; i < (height - own_blocks) * LANES; i++)
    known[i] = i < shape->below ? x[shape->rows[i]] : 0;
  for (int block = own_blocks - 1; block >= 0; block--) {
    const int first = block * LANES, count = columns_in_block(width, block);
    const lanes *D = own->panel + block * width + first;
    lane_sum sums[LANES];
    double left[LANES] = {0};
    UNROLLED for (int j = 0; j < LANES; j++) sum_clear(path, &sums[j]);
    for (int r = height - 1; r > block; r--)
      UNROLLED for (int j = 0; j < LANES && j < count; j++)
          sum_add(path, &sums[j], own->panel[r * width + first + j] * work[r]);
    UNROLLED for (int j = LANES - 1; j >= 0; j--) {
      if (j >= count)
        continue;
      double value = solved[first + j] - lanes_sum(sums[j].whole);
      UNROLLED for (int k = LANES - 1; k > j; k--) value -= D[j][k] * left[k];
      solved[first + j] = left[j] = value * D[j][j];
    }
    lanes_store(path, &work[block],
                (lanes){left[0], left[1], left[2], left[3], left[4], left[5], left[6], left[7]});
  }
}

// NOLINTBEGIN(bugprone-macro-parentheses): an attribute cannot stand in parentheses
#define DEFINE_KERNELS(name, attribute, path)                                                      \
  attribute static void extend_panel_##name(const dense_front *child, const dense_front *parent) { \
    extend(path, child, parent, false);                                                            \
  }                                                                                                \
  attribute static void extend_update_##name(const dense_front *child,                             \
                                             const dense_front *parent) {                          \
    extend(path, child, parent, true);                                                             \
  }                                                                                                \
  attribute static void eliminate_##name(const dense_front *own, bool *definite) {                 \
    eliminate(path, own, definite);                                                                \
  }
// NOLINTEND(bugprone-macro-parentheses)

DEFINE_KERNELS(portable, , TALIK_VECTOR_PORTABLE)
DEFINE_KERNELS(avx2, ON_AVX2, TALIK_VECTOR_AVX2)
DEFINE_KERNELS(avx512, ON_AVX512, TALIK_VECTOR_AVX512)
FOR_EACH_VECTOR_PATH(forward, (const dense_front *own, double *x, lanes *work),
                     (path, own, x, work));
FOR_EACH_VECTOR_PATH(back, (const dense_front *own, double *x, lanes *work), (path, own, x, work));

panel_kernels panel_kernels_for(talik_vector_path path) {
  panel_kernels chosen = {extend_panel_portable, extend_update_portable, eliminate_portable,
                          forward_paths[path], back_paths[path]};
  if (path == TALIK_VECTOR_AVX2)
    chosen = (panel_kernels){extend_panel_avx2, extend_update_avx2, eliminate_avx2, chosen.forward,
                             chosen.back};
  if (path == TALIK_VECTOR_AVX512)
    chosen = (panel_kernels){extend_panel_avx512, extend_update_avx512, eliminate_avx512,
                             chosen.forward, chosen.back};
  return chosen;
}
