#include "linear/substitution.h"

#include "base/lanes.h"

/* Columns are taken in panels, so that x is read and written once for several. */
enum { PANEL = 4 };

typedef struct {
  int width, height;
  const int *rows;      /* [height] */
  const double *values; /* [width][height] */
} supernode;

LANEWISE supernode supernode_at(const cholmod_factor *L, size_t s) {
  const int *first_column = L->super, *row_start = L->pi, *value_start = L->px;
  return (supernode){first_column[s + 1] - first_column[s], row_start[s + 1] - row_start[s],
                     (const int *)L->s + row_start[s], (const double *)L->x + value_start[s]};
}

LANEWISE void forward_panel(const supernode *node, int first, int count, double *restrict x) {
  const double *restrict column = node->values + first * node->height;
  double solved[PANEL];
  for (int j = 0; j < count; j++) {
    double value = x[first + j];
    for (int k = 0; k < j; k++)
      value -= column[k * node->height + first + j] * solved[k];
    x[first + j] = solved[j] = value * (1 / column[j * node->height + first + j]);
  }
#pragma omp simd
  for (int i = first + count; i < node->height; i++) {
    double sum = 0;
    for (int j = 0; j < count; j++)
      sum += column[j * node->height + i] * solved[j];
    x[i] -= sum;
  }
}

LANEWISE void back_panel(const supernode *node, int first, int count, double *restrict x) {
  const int height = node->height;
  const double *restrict column = node->values + first * height;
  double a = 0, b = 0, c = 0, d = 0;
#pragma omp simd reduction(+ : a, b, c, d)
  for (int i = first + count; i < height; i++) {
    a += column[i] * x[i];
    if (count == PANEL) {
      b += column[height + i] * x[i];
      c += column[2 * height + i] * x[i];
      d += column[3 * height + i] * x[i];
    }
  }
  const double below[PANEL] = {a, b, c, d};
  for (int j = count - 1; j >= 0; j--) {
    double value = x[first + j] - below[j];
    for (int k = j + 1; k < count; k++)
      value -= column[j * height + first + k] * x[first + k];
    x[first + j] = value * (1 / column[j * height + first + j]);
  }
}

LANEWISE void forward(const cholmod_factor *L, double *x, double *work) {
  for (size_t s = 0; s < L->nsuper; s++) {
    const supernode node = supernode_at(L, s);
    int j = 0;
    for (int i = 0; i < node.height; i++)
      work[i] = x[node.rows[i]];
    for (; j + PANEL <= node.width; j += PANEL)
      forward_panel(&node, j, PANEL, work);
    for (; j < node.width; j++)
      forward_panel(&node, j, 1, work);
    for (int i = 0; i < node.height; i++)
      x[node.rows[i]] = work[i];
  }
}

LANEWISE void back(const cholmod_factor *L, double *x, double *work) {
  for (size_t s = L->nsuper; s-- > 0;) {
    const supernode node = supernode_at(L, s);
    int j = node.width;
    for (int i = 0; i < node.height; i++)
      work[i] = x[node.rows[i]];
    for (; j % PANEL != 0; j--)
      back_panel(&node, j - 1, 1, work);
    for (; j > 0; j -= PANEL)
      back_panel(&node, j - PANEL, PANEL, work);
    COPY(x + node.rows[0], work, node.width);
  }
}

FOR_EACH_VECTOR_PATH(forward, (const cholmod_factor *L, double *x, double *work), (L, x, work));
FOR_EACH_VECTOR_PATH(back, (const cholmod_factor *L, double *x, double *work), (L, x, work));

void substitute_forward(talik_vector_path path, const cholmod_factor *L, double *x, double *work) {
  forward_paths[path](L, x, work);
}

void substitute_back(talik_vector_path path, const cholmod_factor *L, double *x, double *work) {
  back_paths[path](L, x, work);
}
