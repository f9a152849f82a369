/* The XDMF that lets ParaView open a result: each dataset in a "nodal" or "cell" group is a field.
 */
#include "io/result.h"

#include <string.h>

void markup_add_text(text_buffer *markup, const char *text) {
  for (const char *at = text_valid(markup->memory, text); *at; at++)
    if (strchr("&<>\"'", *at))
      text_add(markup, "&#%d;", *at);
    else if ((unsigned char)*at >= ' ' || *at == '\n')
      text_add_bytes(markup, at, 1);
}

static void add_data(text_buffer *xml, const char *file_name, const talik_array *array) {
  text_add(xml, "<DataItem Format=\"HDF\" DataType=\"%s\" Precision=\"%d\" Dimensions=\"%zu",
           array->integers ? "Int" : "Float", array->integers ? 4 : 8, array->shape[0]);
  for (int k = 1; k < array->rank; k++)
    text_add(xml, " %zu", array->shape[k]);
  text_add(xml, "\">");
  markup_add_text(xml, file_name);
  text_add(xml, ":%s</DataItem>", array->path);
}

static void add_grid(text_buffer *xml, const talik_result *result, const char *file_name,
                     const char *group, double time) {
  static const char *const centres[][2] = {{"nodal", "Node"}, {"cell", "Cell"}};
  const talik_array *cells = talik_result_array(result, "/mesh/connectivity");
  text_add(xml, "<Grid Name=\"ground\" GridType=\"Uniform\">\n");
  if (*group)
    text_add(xml, "  <Time Value=\"%s\"/>\n", text_of_number(xml->memory, time));
  text_add(xml, "  <Topology TopologyType=\"Quadrilateral_8\" NumberOfElements=\"%zu\">",
           cells->shape[0]);
  add_data(xml, file_name, cells);
  text_add(xml, "</Topology>\n  <Geometry GeometryType=\"XY\">");
  add_data(xml, file_name, talik_result_array(result, "/mesh/coordinates"));
  text_add(xml, "</Geometry>\n");
  for (int c = 0; c < COUNT_OF(centres); c++) {
    const char *prefix = text_format(xml->memory, "%s/%s/", group, centres[c][0]);
    for (int i = 0; i < result->array_count; i++) {
      const talik_array *field = &result->arrays[i];
      if (strncmp(field->path, prefix, strlen(prefix)) != 0)
        continue;
      text_add(xml, "  <Attribute Name=\"%s\" AttributeType=\"%s\" Center=\"%s\">",
               field->path + strlen(prefix), field->rank == 1 ? "Scalar" : "Vector", centres[c][1]);
      add_data(xml, file_name, field);
      text_add(xml, "</Attribute>\n");
    }
  }
  text_add(xml, "</Grid>\n");
}

void result_to_xdmf(const talik_result *result, const char *file_name, bool steps,
                    text_buffer *xml) {
  const talik_array *times = talik_result_array(result, "/steps/load_factor");
  if (!talik_result_array(result, "/mesh/connectivity") ||
      !talik_result_array(result, "/mesh/coordinates") || (steps && !(times && times->reals)))
    return;
  text_add(xml, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"3.0\"><Domain>\n");
  if (steps) {
    text_add(xml, "<Grid Name=\"steps\" GridType=\"Collection\" CollectionType=\"Temporal\">\n");
    for (size_t i = 0; i < times->shape[0]; i++)
      add_grid(xml, result, file_name, text_format(xml->memory, "/steps/%zu", i), times->reals[i]);
    text_add(xml, "</Grid>\n");
  } else {
    add_grid(xml, result, file_name, "", 0);
  }
  text_add(xml, "</Domain></Xdmf>\n");
}
