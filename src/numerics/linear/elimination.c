#include "numerics/linear/elimination.h"

#include "numerics/linear/suitesparse.h"

#include <pthread.h>
#include <stdlib.h>

/* Nested dissection repays its cost only on meshes of more nodes than this. */
enum { FEWEST_TO_DISSECT = 20000 };

/* The cells at each node, as linked lists of their corners, counted from 1. */
typedef struct {
  const cell_graph *graph;
  int *newest, *older, *seen_by;
} incidence;

static talik_status list_corners(arena *memory, const cell_graph *graph, incidence *at) {
  const int corners = graph->cell_count * graph->nodes_per_cell;
  at->graph = graph;
  NEW(memory, at->newest, graph->node_count);
  NEW(memory, at->older, corners);
  NEW(memory, at->seen_by, graph->node_count);
  for (int k = 0; k < corners; k++) {
    at->older[k] = at->newest[graph->cells[k]];
    at->newest[graph->cells[k]] = k + 1;
  }
  return TALIK_OK;
}

/* `tree->node` gives the order, and `position` is its inverse. */
static void link_nodes(const incidence *at, const int *position, elimination *tree) {
  const cell_graph *graph = at->graph;
  const int size = graph->nodes_per_cell;
  int used = 0;
  CLEAR(at->seen_by, tree->count);
  for (int j = 0; j < tree->count; j++) {
    const int node = tree->node[j];
    tree->width[j] = graph->unknowns[node];
    for (int k = tree->width[j] ? at->newest[node] : 0; k > 0; k = at->older[k - 1]) {
      const int *cell = graph->cells + (k - 1) / size * size;
      for (int n = 0; n < size; n++) {
        tree->neighbours[used] = position[cell[n]];
        used += graph->unknowns[cell[n]] != 0 && at->seen_by[cell[n]] != j + 1;
        at->seen_by[cell[n]] = j + 1;
      }
    }
    tree->start[j + 1] = used;
  }
}

/* METIS seeds and draws on the process's one random sequence, and puts back the handlers of two
 * signals without their flags. So the host's are set aside. */
static cholmod_factor *analyse_by_metis(cholmod_sparse *pattern, cholmod_common *common) {
  enum { USUAL_STATE_WORDS = 32 };
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  static int32_t state[USUAL_STATE_WORDS];
  pthread_mutex_lock(&lock);
  struct sigaction on_abort, on_termination;
  sigaction(SIGABRT, NULL, &on_abort);
  sigaction(SIGTERM, NULL, &on_termination);
  char *hosts = initstate(1, (char *)state, sizeof state);
  cholmod_factor *factor = cholmod_analyze(pattern, common);
  setstate(hosts);
  sigaction(SIGABRT, &on_abort, NULL);
  sigaction(SIGTERM, &on_termination, NULL);
  pthread_mutex_unlock(&lock);
  return factor;
}

static talik_status order_nodes(arena *memory, elimination *tree) {
  cholmod_holder *holder;
  TRY(cholmod_holder_create(memory, &holder));
  cholmod_common *common = &holder->common;
  cholmod_sparse pattern = {.nrow = (size_t)tree->count,
                            .ncol = (size_t)tree->count,
                            .nzmax = (size_t)tree->start[tree->count],
                            .p = tree->start,
                            .i = tree->neighbours,
                            .stype = -1,
                            .itype = CHOLMOD_INT,
                            .xtype = CHOLMOD_PATTERN,
                            .packed = true};
  const bool dissects = tree->count > FEWEST_TO_DISSECT;
  common->supernodal = CHOLMOD_SIMPLICIAL;
  common->nmethods = 1;
  common->method[0].ordering = dissects ? CHOLMOD_METIS : CHOLMOD_AMD;
  holder->factor = (dissects ? analyse_by_metis : cholmod_analyze)(&pattern, common);
  if (!holder->factor)
    return TALIK_OUT_OF_MEMORY;
  COPY(tree->node, holder->factor->Perm, tree->count);
  return TALIK_OK;
}

/* Row i of the factor has entries on the tree's paths from its earlier neighbours up to i. */
static void grow_tree(elimination *tree, int *reached_by) {
  for (int i = 0; i < tree->count; i++) {
    tree->parent[i] = -1;
    reached_by[i] = i;
    for (int n = tree->start[i]; n < tree->start[i + 1]; n++)
      for (int j = tree->neighbours[n]; j < i && reached_by[j] != i; j = tree->parent[j]) {
        reached_by[j] = i;
        tree->below[j] += tree->width[i];
        if (tree->parent[j] < 0)
          tree->parent[j] = i;
      }
  }
}

talik_status elimination_of(arena *memory, const cell_graph *graph, elimination *tree) {
  const size_t size = (size_t)graph->nodes_per_cell;
  incidence at;
  int *position;
  tree->count = graph->node_count;
  int **const by_node[] = {&tree->node,   &tree->width, &tree->below,
                           &tree->parent, &tree->start, &position};
  for (int i = 0; i < COUNT_OF(by_node); i++)
    NEW(memory, *by_node[i], tree->count + 1);
  NEW(memory, tree->neighbours, (size_t)graph->cell_count * size * size + 1);
  TRY(list_corners(memory, graph, &at));
  for (int j = 0; j < tree->count; j++)
    tree->node[j] = position[j] = j;
  link_nodes(&at, position, tree);
  TRY(order_nodes(memory, tree));
  for (int j = 0; j < tree->count; j++)
    position[tree->node[j]] = j;
  link_nodes(&at, position, tree);
  grow_tree(tree, position);
  return TALIK_OK;
}
