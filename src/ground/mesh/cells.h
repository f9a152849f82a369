/* Cells as a mesher lists them, and their conversion into a mesh. */
#pragma once

#include "ground/mesh/mesh.h"

enum { MOST_CELL_NODES = 9 };

/* Past a million elements the sparse factor's indices would overflow. Entries are the nodes or
 * cells that a file lists, which may be unused or repeated. */
enum { MOST_ELEMENTS = 1000000, MOST_MESH_ENTRIES = 8000000, MOST_GROUPS = 1000 };

typedef struct {
  int64_t tag;
  int dimension,
      node_count; /* a line of 2 or 3 nodes, a triangle of 3 or 6, a quadrilateral of 4, 8 or 9 */
  int nodes[MOST_CELL_NODES];
  int group_count;
  const int *groups; /* [group_count] tags of physical groups */
} cell;

static inline bool cell_is_triangle(const cell *item) {
  return item->dimension == 2 && (item->node_count == 3 || item->node_count == 6);
}

typedef struct {
  int dimension, tag;
  const char *name;
} group_name;

typedef struct cell_list {
  const char *source;
  int node_count, cell_count, name_count, field_count;
  double (*nodes)[3];
  cell *cells;
  group_name *names;
  mesh_field *fields;
} cell_list;

/* Splits every cell into four-node quadrilaterals. */
talik_status cells_subdivide(arena *memory, cell_list *list);

/* Takes no triangles. Drops unused nodes and repeated cells, turns cells anticlockwise and checks
 * the result. */
talik_status mesh_from_cells(arena *memory, const cell_list *list, mesh **built,
                             talik_error *error);
