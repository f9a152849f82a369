/* The XDMF that lets ParaView open a result: each dataset in a "nodal" or "cell" group is a field.
 */
#include "input/formats/result.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

void markup_add_text(text_buffer *markup, const char *text) {
  for (const char *at = text_valid(markup->memory, text); *at; at++)
    if (strchr("&<>\"'", *at))
      text_add(markup, "&#%d;", *at);
    else if ((unsigned char)*at >= ' ' || *at == '\n')
      text_add_bytes(markup, at, 1);
}

/* XDMF's readers split at these signs, and XML cannot hold the others. Nothing escapes them. */
static bool can_be_named(arena *memory, const char *name) {
  for (const char *at = name; *at; at++)
    if ((unsigned char)*at < ' ' || strchr(":|", *at))
      return false;
  return text_equal(name, text_valid(memory, name));
}

static void add_values(text_buffer *xml, const talik_array *array) {
  const size_t length = result_array_length(array);
  for (size_t i = 0; i < length; i++)
    text_add(xml, "%c%.17g", i % (length / array->shape[0]) ? ' ' : '\n',
             array->integers ? array->integers[i] : array->reals[i]);
}

/* Points to the dataset, or where that cannot be done holds a copy. */
static void add_data(text_buffer *xml, const char *file_name, const talik_array *array) {
  const bool points =
      can_be_named(xml->memory, file_name) && can_be_named(xml->memory, array->path);
  text_add(xml, "<DataItem Format=\"%s\" DataType=\"%s\" Precision=\"%d\" Dimensions=\"%zu",
           points ? "HDF" : "XML", array->integers ? "Int" : "Float", array->integers ? 4 : 8,
           array->shape[0]);
  for (int k = 1; k < array->rank; k++)
    text_add(xml, " %zu", array->shape[k]);
  text_add(xml, "\">");
  if (points) {
    /* Readers drop the spaces that a name starts with. */
    markup_add_text(xml, text_format(xml->memory, "%s%s:%s",
                                     isgraph((unsigned char)*file_name) ? "" : "./", file_name,
                                     array->path));
  } else {
    add_values(xml, array);
  }
  text_add(xml, "</DataItem>");
}

typedef struct {
  text_buffer *xml;
  const talik_result *result;
  const char *file_name;
  const talik_array *cells, *nodes;
} writer;

static bool take_mesh(writer *out, const char *group) {
  out->cells =
      talik_result_array(out->result, text_format(out->xml->memory, "%s/connectivity", group));
  out->nodes =
      talik_result_array(out->result, text_format(out->xml->memory, "%s/coordinates", group));
  return out->cells && out->nodes;
}

static void open_grid(const writer *out, double time) {
  text_add(out->xml, "<Grid Name=\"ground\" GridType=\"Uniform\">\n");
  if (!isnan(time))
    text_add(out->xml, "  <Time Value=\"%s\"/>\n", text_of_number(out->xml->memory, time));
  text_add(out->xml, "  <Topology TopologyType=\"Quadrilateral_8\" NumberOfElements=\"%zu\">",
           out->cells->shape[0]);
  add_data(out->xml, out->file_name, out->cells);
  text_add(out->xml, "</Topology>\n  <Geometry GeometryType=\"XY\">");
  add_data(out->xml, out->file_name, out->nodes);
  text_add(out->xml, "</Geometry>\n");
}

static void add_field(const writer *out, const char *name, const char *centre,
                      const talik_array *field) {
  text_add(out->xml, "  <Attribute Name=\"");
  markup_add_text(out->xml, name);
  text_add(out->xml, "\" AttributeType=\"%s\" Center=\"%s\">",
           field->rank == 1 ? "Scalar" : "Vector", centre);
  add_data(out->xml, out->file_name, field);
  text_add(out->xml, "</Attribute>\n");
}

static void add_state(const writer *out, const char *group, double time) {
  static const char *const centres[][2] = {{"nodal", "Node"}, {"cell", "Cell"}};
  open_grid(out, time);
  for (int c = 0; c < COUNT_OF(centres); c++) {
    const char *prefix = text_format(out->xml->memory, "%s/%s/", group, centres[c][0]);
    for (int i = 0; i < out->result->array_count; i++) {
      const talik_array *field = &out->result->arrays[i];
      if (strncmp(field->path, prefix, strlen(prefix)) == 0)
        add_field(out, field->path + strlen(prefix), centres[c][1], field);
    }
  }
  text_add(out->xml, "</Grid>\n");
}

static void add_date(const writer *out, const char *mesh_group, size_t index, double day) {
  const talik_array *field = talik_result_array(
      out->result, text_format(out->xml->memory, "%s/fields/%zu/values", mesh_group, index));
  open_grid(out, day);
  if (field)
    add_field(out, "temperature", "Node", field);
  text_add(out->xml, "</Grid>\n");
}

void result_to_xdmf(const talik_result *result, const char *file_name, bool steps,
                    text_buffer *xml) {
  writer out = {.xml = xml, .result = result, .file_name = file_name};
  const talik_array *loads = talik_result_array(result, "/steps/load_factor");
  const talik_array *times = loads ? loads : talik_result_array(result, "/dates/day");
  const char *group = steps && !loads && take_mesh(&out, "/input_mesh") ? "/input_mesh" : "/mesh";
  if (!take_mesh(&out, group) || (steps && !(times && times->reals)))
    return;
  text_add(xml, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"3.0\"><Domain>\n");
  if (steps) {
    text_add(xml, "<Grid Name=\"steps\" GridType=\"Collection\" CollectionType=\"Temporal\">\n");
    for (size_t i = 0; i < times->shape[0]; i++)
      if (loads)
        add_state(&out, text_format(xml->memory, "/steps/%zu", i), times->reals[i]);
      else
        add_date(&out, group, i, times->reals[i]);
    text_add(xml, "</Grid>\n");
  } else {
    add_state(&out, "", NAN);
  }
  text_add(xml, "</Domain></Xdmf>\n");
}
