/* The water is raised through the sills and the outlets in the order of their levels. A cell's
 * spill level is the one at which it is first joined to an outlet. */
#include "solvers/water/spill.h"

#include <stdlib.h>

/* A link's sill, or an outlet, whose two cells are the same. */
typedef struct {
  double level;
  int cells[2];
} threshold;

static int by_level(const void *a, const void *b) {
  const double left = ((const threshold *)a)->level, right = ((const threshold *)b)->level;
  return (left > right) - (left < right);
}

/* Gives `level` to the cells without one that water at that level reaches from `first`. */
static void flood(const seepage_net *net, int first, double level, double *levels, int *queue) {
  const network *cells = &net->cells;
  int count = 0;
  if (isnan(levels[first]))
    levels[queue[count++] = first] = level;
  for (int next = 0; next < count; next++)
    for (int i = cells->first_end[queue[next]]; i < cells->first_end[queue[next] + 1]; i++) {
      const int other = network_cell_at(cells, cells->ends[i] ^ 1);
      if (net->sill[cells->ends[i] / 2] <= level && isnan(levels[other]))
        levels[queue[count++] = other] = level;
    }
}

static int list_thresholds(const seepage_net *net, threshold *all) {
  const network *cells = &net->cells;
  int count = 0;
  for (int n = 0; n < cells->count; n++)
    if (net->conditions[n] == SEEPAGE_FACE)
      all[count++] = (threshold){net->level[n], {n, n}};
    else if (net->conditions[n] == FIXED_HEAD)
      all[count++] = (threshold){fmax(net->level[n], net->given_head[n]), {n, n}};
  for (int l = 0; l < cells->link_count; l++)
    if (net->sill[l] < INFINITY)
      all[count++] = (threshold){net->sill[l], {cells->links[l].low, cells->links[l].high}};
  qsort(all, (size_t)count, sizeof *all, by_level);
  return count;
}

talik_status spill_fill_hollows(arena *memory, const seepage_net *net, double *least_head) {
  const int cell_count = net->cells.count;
  threshold *all;
  double *spill, *reach; /* [cell]; the second is the highest given head that gets there */
  int *queue;
  NEW(memory, all, cell_count + net->cells.link_count);
  NEW(memory, spill, cell_count);
  NEW(memory, reach, cell_count);
  NEW(memory, queue, cell_count);
  for (int n = 0; n < cell_count; n++)
    spill[n] = reach[n] = NAN;
  const int count = list_thresholds(net, all);
  for (const threshold *at = all; at < all + count; at++)
    for (int k = 0; k < 2; k++)
      if (at->cells[0] == at->cells[1] || !isnan(spill[at->cells[1 - k]]))
        flood(net, at->cells[k], at->level, spill, queue);
  for (int i = count - 1; i >= 0; i--)
    if (all[i].cells[0] == all[i].cells[1] && net->conditions[all[i].cells[0]] == FIXED_HEAD)
      flood(net, all[i].cells[0], all[i].level, reach, queue);
  for (int n = 0; n < cell_count; n++)
    if (spill[n] <= reach[n])
      least_head[n] = fmax(least_head[n], spill[n]);
  return TALIK_OK;
}
