#include "ground/meshing/gmsh.h"

#include "base/text.h"
#include "ground/meshing/gmsh_process.h"

#include <string.h>

/* A node's index is its tag, so the list has unused nodes. */
static talik_status take_cells(arena *memory, const mesher_cells *counts, cell_list *cells) {
  const size_t *tags = (const size_t *)(counts + 1);
  const double *coordinates = (const double *)(tags + counts->nodes);
  const size_t *corner = (const size_t *)(coordinates + 3 * counts->nodes);
  for (size_t n = 0; n < counts->nodes; n++)
    cells->node_count = (int)tags[n] >= cells->node_count ? (int)tags[n] + 1 : cells->node_count;
  NEW(memory, cells->nodes, cells->node_count);
  for (size_t n = 0; n < counts->nodes; n++)
    COPY(cells->nodes[tags[n]], coordinates + 3 * n, 3);
  for (size_t c = 0; c < counts->triangles + counts->quadrilaterals; c++) {
    cell item = {
        .tag = cells->cell_count + 1, .dimension = 2, .node_count = c < counts->triangles ? 3 : 4};
    for (int k = 0; k < item.node_count; k++)
      item.nodes[k] = (int)*corner++;
    APPEND(memory, cells->cells, cells->cell_count, item);
  }
  return TALIK_OK;
}

talik_status gmsh_mesh_script(arena *memory, const char *script, interrupt_flag interrupt,
                              cell_list *cells, talik_error *error) {
  const void *reply;
  TRY(gmsh_process_ask(memory, MESH_OWN_SCRIPT, script, strlen(script), interrupt, &reply, error));
  return take_cells(memory, reply, cells);
}

talik_status gmsh_mesh_file(arena *memory, const char *script_path, const char *mesh_path,
                            talik_error *error) {
  text_buffer paths = {.memory = memory};
  const void *reply;
  text_add(&paths, "%s%c%s", script_path, '\0', mesh_path);
  TRY(arena_verdict(memory, TALIK_OK, error));
  return error_place(
      gmsh_process_ask(memory, MESH_USERS_FILE, paths.data, paths.length, NULL, &reply, error),
      error, script_path);
}
