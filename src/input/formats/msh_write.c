#include "input/formats/msh.h"

#include <math.h>
#include <string.h>

/* A quote is escaped as meshio expects. Gmsh ends the name there, escaped or not. */
static talik_status add_name(text_buffer *out, const char *name, talik_error *error) {
  if (strpbrk(name, "\r\n"))
    return FAIL_INPUT(error, "a mesh file cannot hold the line break in the name '%s'. Take it out",
                      name);
  text_add(out, "\"");
  for (; *name; name++)
    text_add(out, "%s%c", *name == '"' ? "\\" : "", *name);
  text_add(out, "\"\n");
  return TALIK_OK;
}

static void add_row(text_buffer *out, int *written, int type, int group, const int *nodes,
                    int count) {
  text_add(out, "%d %d 2 %d %d", ++*written, type, group, group ? group : 1);
  for (int n = 0; n < count; n++)
    text_add(out, " %d", nodes[n] + 1);
  text_add(out, "\n");
}

/* An element is listed once for each surface that holds it, and once if none does. */
static void add_elements(const mesh *grid, text_buffer *out) {
  text_buffer rows = {.memory = out->memory};
  bool *is_listed = arena_array(out->memory, (size_t)grid->element_count, sizeof(bool));
  int written = 0;
  for (int c = 0; c < grid->curve_count; c++)
    for (int i = 0; i < grid->curves[c].count; i++) {
      int nodes[3];
      mesh_side_nodes(grid, grid->curves[c].members[i], nodes);
      add_row(&rows, &written, 8, c + 1, (int[]){nodes[0], nodes[2], nodes[1]}, 3);
    }
  for (int s = 0; is_listed && s < grid->surface_count; s++)
    for (int i = 0; i < grid->surfaces[s].count; i++) {
      is_listed[grid->surfaces[s].members[i]] = true;
      add_row(&rows, &written, 16, s + 1, grid->elements[grid->surfaces[s].members[i]], Q8_NODES);
    }
  for (int e = 0; is_listed && e < grid->element_count; e++)
    if (!is_listed[e])
      add_row(&rows, &written, 16, 0, grid->elements[e], Q8_NODES);
  text_add(out, "$Elements\n%d\n%s$EndElements\n", written, text_of(&rows));
}

talik_status msh_write(const mesh *grid, text_buffer *out, talik_error *error) {
  text_add(out, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n%d\n",
           grid->curve_count + grid->surface_count);
  for (int g = 0; g < grid->curve_count + grid->surface_count; g++) {
    const int surface = g - grid->curve_count;
    text_add(out, "%d %d ", surface < 0 ? 1 : 2, (surface < 0 ? g : surface) + 1);
    TRY(add_name(out, surface < 0 ? grid->curves[g].name : grid->surfaces[surface].name, error));
  }
  text_add(out, "$EndPhysicalNames\n$Nodes\n%d\n", grid->node_count);
  for (int n = 0; n < grid->node_count; n++)
    text_add(out, "%d %.17g %.17g 0\n", n + 1, grid->nodes[n].x, grid->nodes[n].y);
  text_add(out, "$EndNodes\n");
  add_elements(grid, out);
  for (int f = 0; f < grid->field_count; f++) {
    const mesh_field *field = &grid->fields[f];
    text_buffer rows = {.memory = out->memory};
    int given = 0;
    for (int n = 0; n < grid->node_count; n++)
      if (isfinite(field->values[n]) && ++given)
        text_add(&rows, "%d %.17g\n", n + 1, field->values[n]);
    text_add(out, "$NodeData\n1\n");
    TRY(add_name(out, field->name, error));
    text_add(out, "1\n0\n3\n0\n1\n%d\n%s$EndNodeData\n", given, text_of(&rows));
  }
  return TALIK_OK;
}
