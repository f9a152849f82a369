/* A mesh that the caller hands over in memory. */
#include "analyses/run/case.h"
#include "analyses/run/setting.h"
#include "base/c_locale.h"
#include "ground/mesh/cells.h"

#include <math.h>

static const char source[] = "the mesh in memory";

static talik_status copy_cells(arena *memory, const talik_mesh *given, cell_list *list,
                               talik_error *error) {
  int *surfaces;
  NEW(memory, list->cells, given->element_count);
  NEW(memory, surfaces, given->element_count);
  for (int e = 0; e < given->element_count; e++) {
    cell *item = &list->cells[list->cell_count++];
    surfaces[e] = given->surfaces ? given->surfaces[e] : 0;
    *item = (cell){.tag = e,
                   .dimension = 2,
                   .node_count = given->nodes_per_element,
                   .group_count = given->surfaces != NULL,
                   .groups = &surfaces[e]};
    for (int n = 0; n < item->node_count; n++) {
      item->nodes[n] = given->connectivity[e * item->node_count + n];
      if (item->nodes[n] < 0 || item->nodes[n] >= given->node_count)
        return FAIL_INPUT(error, "%s: element %d names node %d. Number the nodes from 0 to %d",
                          source, e, item->nodes[n], given->node_count - 1);
    }
  }
  return TALIK_OK;
}

static talik_status set_mesh(talik_case *input, const talik_mesh *given, talik_error *error) {
  const int each = given->nodes_per_element;
  if ((each != 4 && each != 8 && each != 9) || !given->coordinates || !given->connectivity ||
      given->node_count < 4 || given->node_count > MOST_MESH_ENTRIES || given->element_count < 1 ||
      given->element_count > MOST_ELEMENTS)
    return FAIL_INPUT(error, "%s: give coordinates, and 1 to %d elements of 4, 8 or 9 nodes",
                      source, MOST_ELEMENTS);
  cell_list *list;
  NEW(input->memory, list, 1);
  *list = (cell_list){.source = source, .node_count = given->node_count};
  NEW(input->memory, list->nodes, list->node_count);
  for (int n = 0; n < list->node_count; n++) {
    COPY(list->nodes[n], given->coordinates + 2 * n, 2);
    if (!isfinite(list->nodes[n][0] + list->nodes[n][1]))
      return FAIL_INPUT(error, "%s: node %d has no finite coordinates. Set them", source, n);
  }
  TRY(copy_cells(input->memory, given, list, error));
  TRY(document_set(input->memory, input->root, "mesh", source, error));
  node_remove(input->root, "geometry");
  input->cells = list;
  return TALIK_OK;
}

talik_status talik_case_set_mesh(talik_case *input, const talik_mesh *grid, talik_error *error) {
  IN_C_LOCALE;
  return arena_verdict(input->memory, set_mesh(input, grid, error), error);
}
