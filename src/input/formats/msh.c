#include "input/formats/msh.h"

#include "base/text.h"
#include "ground/mesh/cells.h"
#include "input/formats/msh_scanner.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  int64_t tag;
  int index;
} node_key;

typedef struct {
  int dimension, tag, group_count;
  int *groups;
} entity;

typedef struct {
  arena *memory;
  msh_scanner scanner;
  bool version_4;
  cell_list list;
  node_key *keys; /* [list.node_count], sorted by tag */
  entity *entities;
  int entity_count;
} reader;

typedef struct {
  int gmsh_type, dimension, node_count;
  const char *refusal; /* NULL if the type is taken */
} cell_type;

static const char solids[] = "3D cells. The analysis is in plane strain: mesh a section in 2D";

static const cell_type cell_types[] = {
    {15, 0, 1, NULL},   {1, 1, 2, NULL},    {8, 1, 3, NULL},    {3, 2, 4, NULL},
    {16, 2, 8, NULL},   {10, 2, 9, NULL},   {2, 2, 3, NULL},    {9, 2, 6, NULL},
    {4, 3, 0, solids},  {5, 3, 0, solids},  {6, 3, 0, solids},  {7, 3, 0, solids},
    {11, 3, 0, solids}, {12, 3, 0, solids}, {13, 3, 0, solids}, {14, 3, 0, solids},
    {17, 3, 0, solids}, {18, 3, 0, solids}, {19, 3, 0, solids},
};

static const cell_type *cell_type_of(reader *in, int gmsh_type) {
  for (int i = 0; i < COUNT_OF(cell_types); i++)
    if (cell_types[i].gmsh_type == gmsh_type) {
      if (cell_types[i].refusal)
        scan_fail(&in->scanner, "the mesh holds %s", cell_types[i].refusal);
      return &cell_types[i];
    }
  scan_fail(&in->scanner,
            "elements of Gmsh type %d are not supported. Use 8-node quadrilaterals (in Gmsh: "
            "Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1;)",
            gmsh_type);
  return &cell_types[0];
}

static talik_status read_format(reader *in) {
  msh_scanner *scanner = &in->scanner;
  const double version = scan_double(scanner);
  const bool binary = scan_int(scanner) != 0;
  const int size_bytes = scan_int(scanner);
  if (scanner->binary_file && !binary)
    scan_fail(scanner, "a text header follows a binary one. Save one mesh to a file");
  scanner->has_narrow_sizes = size_bytes == 4;
  in->version_4 = version == 4.1;
  if (version != 2.2 && version != 4.1)
    scan_fail(scanner, "MSH version %g is not supported. Save the mesh as version 4.1 or 2.2",
              version);
  if (binary && size_bytes != 8 && !(in->version_4 && size_bytes == 4))
    scan_fail(scanner, "a data size of %d is not supported. Save the mesh as ASCII", size_bytes);
  if (binary && !scanner->failed) {
    scanner->binary_file = true;
    scan_begin_data(scanner);
    const int one = scan_int(scanner);
    scanner->swapped = one == 1 << 24;
    if (one != 1 && !scanner->swapped)
      scan_fail(scanner, "the mark of byte order is damaged. Save the mesh again");
  }
  return TALIK_OK;
}

static talik_status read_names(reader *in) {
  msh_scanner *scanner = &in->scanner;
  const int count = scan_checked_count(scanner, scan_int(scanner), 3);
  for (int i = 0; i < count && !scanner->failed; i++) {
    group_name named = {.dimension = scan_int(scanner)};
    named.tag = scan_int(scanner);
    named.name = scan_rest_of_line(scanner, in->memory);
    APPEND(in->memory, in->list.names, in->list.name_count, named);
    if (in->list.name_count > MOST_GROUPS)
      scan_fail(scanner, "the physical groups pass the limit of %d. Join some", MOST_GROUPS);
  }
  return TALIK_OK;
}

static int compare_entities(const void *a, const void *b) {
  const entity *left = a, *right = b;
  return left->dimension != right->dimension
             ? (left->dimension > right->dimension) - (left->dimension < right->dimension)
             : (left->tag > right->tag) - (left->tag < right->tag);
}

static talik_status read_entities(reader *in) {
  enum { MOST_GROUPS_EACH = 32 };
  msh_scanner *scanner = &in->scanner;
  int counts[4];
  scan_begin_data(scanner);
  for (int dimension = 0; dimension < 4; dimension++)
    counts[dimension] = scan_checked_count(scanner, scan_size(scanner), 5);
  for (int dimension = 0; dimension < 4; dimension++)
    for (int i = 0; i < counts[dimension] && !scanner->failed; i++) {
      entity item = {.dimension = dimension, .tag = scan_int(scanner)};
      for (int k = 0; k < (dimension == 0 ? 3 : 6); k++)
        scan_double(scanner);
      item.group_count = scan_checked_count(scanner, scan_size(scanner), 1);
      if (item.group_count > MOST_GROUPS_EACH)
        scan_fail(scanner, "entity %d passes the limit of %d physical groups. Keep fewer", item.tag,
                  MOST_GROUPS_EACH);
      NEW(in->memory, item.groups, item.group_count);
      for (int k = 0; k < item.group_count; k++)
        item.groups[k] = (int)llabs(scan_int(scanner)); /* the sign is an orientation */
      for (int k = dimension ? scan_checked_count(scanner, scan_size(scanner), 1) : 0; k > 0; k--)
        scan_int(scanner);
      APPEND(in->memory, in->entities, in->entity_count, item);
    }
  if (in->entities)
    qsort(in->entities, (size_t)in->entity_count, sizeof *in->entities, compare_entities);
  return TALIK_OK;
}

static int compare_keys(const void *a, const void *b) {
  const int64_t left = ((const node_key *)a)->tag, right = ((const node_key *)b)->tag;
  return (left > right) - (left < right);
}

static int64_t scan_tag(reader *in) {
  return in->version_4 ? scan_size(&in->scanner) : scan_int(&in->scanner);
}

static void read_coordinates(reader *in, int node, int parameters) {
  for (int k = 0; k < 3; k++) {
    in->list.nodes[node][k] = scan_double(&in->scanner);
    if (!(fabs(in->list.nodes[node][k]) < 1e12))
      scan_fail(&in->scanner, "node %" PRId64 " has an impossible coordinate. Mesh again",
                in->keys[node].tag);
  }
  for (int k = 0; k < parameters; k++)
    scan_double(&in->scanner);
}

static void read_node_blocks(reader *in, int blocks) {
  msh_scanner *scanner = &in->scanner;
  int done = 0;
  for (int block = 0; block < blocks && !scanner->failed; block++) {
    const int dimension = scan_int(scanner) & 3;
    scan_int(scanner);
    const int parameters = scan_int(scanner) ? dimension : 0;
    const int count = scan_checked_count(scanner, scan_size(scanner), 4);
    if (count > in->list.node_count - done)
      break;
    for (int n = done; n < done + count; n++)
      in->keys[n] = (node_key){scan_size(scanner), n};
    for (int n = done; n < done + count; n++)
      read_coordinates(in, n, parameters);
    done += count;
  }
  if (done != in->list.node_count)
    scan_fail(scanner, "the blocks do not add up to the %d nodes announced. Save the mesh again",
              in->list.node_count);
}

static void read_node_rows(reader *in) {
  msh_scanner *scanner = &in->scanner;
  const bool parametric = text_equal(scanner->section, "ParametricNodes");
  scan_begin_data(scanner);
  for (int n = 0; n < in->list.node_count && !scanner->failed; n++) {
    in->keys[n] = (node_key){scan_int(scanner), n};
    read_coordinates(in, n, 0);
    if (parametric) {
      const int dimension = scan_int(scanner) & 3;
      scan_int(scanner);
      for (int k = 0; k < dimension % 3; k++)
        scan_double(scanner);
    }
  }
}

static talik_status read_nodes(reader *in) {
  msh_scanner *scanner = &in->scanner;
  if (in->keys) {
    scan_fail(scanner, "the file holds a second list of nodes. Save one mesh to a file");
    return TALIK_OK;
  }
  int blocks = 0;
  if (in->version_4) {
    scan_begin_data(scanner);
    blocks = scan_checked_count(scanner, scan_size(scanner), 4);
  }
  const int count = scan_checked_count(scanner, scan_tag(in), 4);
  in->list.node_count = count;
  NEW(in->memory, in->list.nodes, count);
  NEW(in->memory, in->keys, count);
  if (in->version_4) {
    scan_size(scanner); /* the least and the largest tag */
    scan_size(scanner);
    read_node_blocks(in, blocks);
  } else {
    read_node_rows(in);
  }
  qsort(in->keys, (size_t)count, sizeof *in->keys, compare_keys);
  for (int n = 1; n < count; n++)
    if (in->keys[n].tag == in->keys[n - 1].tag)
      scan_fail(scanner, "node %" PRId64 " is listed twice. Renumber the mesh", in->keys[n].tag);
  return TALIK_OK;
}

static int node_index(reader *in, int64_t tag) {
  if (tag >= 1 && tag <= in->list.node_count && in->keys[tag - 1].tag == tag)
    return in->keys[tag - 1].index;
  const node_key wanted = {.tag = tag};
  const node_key *found = in->keys ? bsearch(&wanted, in->keys, (size_t)in->list.node_count,
                                             sizeof wanted, compare_keys)
                                   : NULL;
  if (!found)
    scan_fail(&in->scanner, "node %" PRId64 " is used but not in $Nodes. Save the mesh again", tag);
  return found ? found->index : 0;
}

static talik_status add_cell(reader *in, const cell_type *type, cell item) {
  item.dimension = type->dimension;
  item.node_count = type->node_count;
  for (int n = 0; n < type->node_count; n++)
    item.nodes[n] = node_index(in, scan_tag(in));
  APPEND(in->memory, in->list.cells, in->list.cell_count, item);
  if (in->list.cell_count > MOST_MESH_ENTRIES)
    scan_fail(&in->scanner, "the cells pass the limit of %d. Mesh more coarsely",
              MOST_MESH_ENTRIES);
  return TALIK_OK;
}

static talik_status read_element_blocks(reader *in) {
  msh_scanner *scanner = &in->scanner;
  scan_begin_data(scanner);
  const int blocks = scan_checked_count(scanner, scan_size(scanner), 4);
  for (int k = 0; k < 3; k++)
    scan_size(scanner);
  for (int block = 0; block < blocks && !scanner->failed; block++) {
    entity wanted = {.dimension = scan_int(scanner)};
    wanted.tag = scan_int(scanner);
    const cell_type *type = cell_type_of(in, scan_int(scanner));
    const int count = scan_checked_count(scanner, scan_size(scanner), 1 + type->node_count);
    const entity *owner = in->entities ? bsearch(&wanted, in->entities, (size_t)in->entity_count,
                                                 sizeof wanted, compare_entities)
                                       : NULL;
    cell item = {.groups = owner ? owner->groups : NULL,
                 .group_count = owner ? owner->group_count : 0};
    for (int i = 0; i < count && !scanner->failed; i++) {
      item.tag = scan_size(scanner);
      TRY(add_cell(in, type, item));
    }
  }
  return TALIK_OK;
}

/* In text each row states its type and its count of labels; in binary a header does, for a run. */
static talik_status read_element_rows(reader *in) {
  msh_scanner *scanner = &in->scanner;
  const int count = scan_checked_count(scanner, scan_int(scanner), 4);
  int *groups, left_in_run = 0, labels = 0;
  const cell_type *type = &cell_types[0];
  NEW(in->memory, groups, count);
  scan_begin_data(scanner);
  for (int i = 0; i < count && !scanner->failed; i++, left_in_run--) {
    cell item = {.tag = scanner->binary ? 0 : scan_int(scanner), .groups = &groups[i]};
    if (left_in_run <= 0) {
      type = cell_type_of(in, scan_int(scanner));
      left_in_run = scanner->binary ? scan_checked_count(scanner, scan_int(scanner), 2) : 1;
      labels = scan_checked_count(scanner, scan_int(scanner), 1);
    }
    if (scanner->binary)
      item.tag = scan_int(scanner);
    groups[i] = labels > 0 ? (int)llabs(scan_int(scanner)) : 0;
    item.group_count = groups[i] != 0;
    for (int k = 1; k < labels; k++)
      scan_int(scanner);
    TRY(add_cell(in, type, item));
  }
  return TALIK_OK;
}

static talik_status read_elements(reader *in) {
  return in->version_4 ? read_element_blocks(in) : read_element_rows(in);
}

/* Keeps scalar views. Their header is text in either kind of file. */
static talik_status read_node_data(reader *in) {
  /* A field takes room at every node, however few of them the file lists. */
  enum { MOST_FIELDS = 10000, FIELDS_ALWAYS_READ = 64, MOST_VALUES = 100000000 };
  msh_scanner *scanner = &in->scanner;
  mesh_field field = {.name = ""};
  int header[3] = {0}; /* the time step, the components, the nodes */
  for (int i = 0, n = scan_checked_count(scanner, scan_int(scanner), 1); i < n; i++) {
    const char *text = scanner->failed ? "" : scan_rest_of_line(scanner, in->memory);
    field.name = i == 0 ? text : field.name;
  }
  for (int n = scan_checked_count(scanner, scan_int(scanner), 1); n > 0; n--)
    scan_double(scanner);
  for (int i = 0, n = scan_checked_count(scanner, scan_int(scanner), 1); i < n; i++) {
    const int value = scan_int(scanner);
    if (i < COUNT_OF(header))
      header[i] = value;
  }
  if (header[1] != 1)
    return TALIK_OK;
  const int count = in->list.field_count + 1;
  if (count > MOST_FIELDS ||
      (count > FIELDS_ALWAYS_READ && (double)count * in->list.node_count > MOST_VALUES)) {
    scan_fail(scanner,
              "'%.100s' passes the limit of %d nodal fields on this mesh. Save only those that the "
              "case uses",
              field.name, count - 1);
    return TALIK_OK;
  }
  NEW(in->memory, field.values, in->list.node_count);
  for (int n = 0; n < in->list.node_count; n++)
    field.values[n] = NAN;
  scan_begin_data(scanner);
  for (int n = scan_checked_count(scanner, header[2], 2); n > 0 && !scanner->failed; n--) {
    const int node = node_index(in, scan_int(scanner));
    if (!scanner->failed)
      field.values[node] = scan_double(scanner);
  }
  if (in->keys)
    APPEND(in->memory, in->list.fields, in->list.field_count, field);
  return TALIK_OK;
}

static talik_status refuse_partitions(reader *in) {
  scan_fail(&in->scanner, "the mesh is partitioned. Save it whole (in Gmsh: Unpartition)");
  return TALIK_OK;
}

static const struct {
  const char *name;
  talik_status (*read)(reader *in);
  bool may_stop_early;
} sections[] = {
    {"MeshFormat", read_format, false},     {"PhysicalNames", read_names, false},
    {"Entities", read_entities, false},     {"Nodes", read_nodes, false},
    {"ParametricNodes", read_nodes, false}, {"Elements", read_elements, false},
    {"NodeData", read_node_data, true},     {"PartitionedEntities", refuse_partitions, false},
};

static talik_status read_section(reader *in) {
  const char *title = scan_rest_of_line(&in->scanner, in->memory);
  if (*title != '$') {
    scan_fail(&in->scanner, "stray text follows the section's end. Save the mesh again");
    return TALIK_OK;
  }
  in->scanner.section = title + 1;
  bool skip = true;
  for (int i = 0; i < COUNT_OF(sections); i++)
    if (text_equal(sections[i].name, in->scanner.section)) {
      TRY(sections[i].read(in));
      skip = sections[i].may_stop_early;
    }
  scan_end_section(&in->scanner, skip);
  return TALIK_OK;
}

talik_status msh_parse(arena *memory, const char *source, const char *bytes, size_t length,
                       mesh **parsed, talik_error *error) {
  reader in = {.list.source = source,
               .scanner = {.source = source,
                           .section = "MeshFormat",
                           .start = bytes,
                           .at = bytes + (strncmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0),
                           .end = bytes + length,

                           .error = error}};
  if (scan_is_at_end(&in.scanner) || (strncmp(in.scanner.at, "$MeshFormat", 11) != 0 &&
                                      strncmp(in.scanner.at, "$Comments", 9) != 0))
    return FAIL_INPUT(error,
                      "%s:1: the file is %s: it does not start with $MeshFormat. Save the mesh "
                      "from Gmsh as MSH version 4.1 or 2.2",
                      source, length ? "not a Gmsh mesh" : "empty");
  NEW_ARENA(memory, in.memory);
  while (!in.scanner.failed && !scan_is_at_end(&in.scanner))
    TRY(read_section(&in));
  if (in.list.cell_count == 0)
    scan_fail(&in.scanner, "no elements follow: the file is cut off or was saved before meshing. "
                           "Mesh in 2D and save again");
  if (in.scanner.failed)
    return TALIK_BAD_INPUT;
  int triangles = 0;
  for (int c = 0; c < in.list.cell_count; c++)
    triangles += cell_is_triangle(&in.list.cells[c]);
  if (triangles && in.list.cell_count > MOST_ELEMENTS / 3)
    return FAIL_INPUT(error,
                      "%s: with its triangles split, the mesh would pass the limit of %d elements. "
                      "Mesh more coarsely",
                      source, MOST_ELEMENTS);
  if (triangles)
    TRY(cells_subdivide(in.memory, &in.list));
  TRY(mesh_from_cells(memory, &in.list, parsed, error));
  (*parsed)->split_triangles = triangles;
  arena_free(in.memory);
  return TALIK_OK;
}
