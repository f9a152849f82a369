#include "input/keys/read_seepage.h"

static site_stretch read_stretch(reader *in, node *at, bool has_head) {
  site_stretch stretch = {.place = node_place(in->memory, at),
                          .curve = read_text(in, read_key(in, at, "curve"), NULL)};
  if (has_head)
    stretch.head = read_number(in, read_required(in, at, "head"), QUANTITY_LENGTH, ANY_VALUE, 0);
  if (stretch.curve)
    return stretch;
  const double from = read_number(in, read_required(in, at, "from"), QUANTITY_LENGTH, ANY_VALUE, 0);
  const double to = read_number(in, read_required(in, at, "to"), QUANTITY_LENGTH, ANY_VALUE, 0);
  stretch.from = fmin(from, to);
  stretch.to = fmax(from, to);
  return stretch;
}

static site_stretch *read_stretches(reader *in, node *at, bool have_heads, int *count) {
  const char *example = have_heads ? "[{from: 0, to: 60, head: 24}, {curve: right, head: 7}]"
                                   : "[{from: 20, to: 35}]";
  const node *list = read_list(in, at, example);
  site_stretch *all = list ? arena_array(in->memory, (size_t)list->count, sizeof *all) : NULL;
  for (int i = 0; all && i < list->count; i++)
    if (read_as(in, list->items[i], NODE_MAP, example))
      all[(*count)++] = read_stretch(in, list->items[i], have_heads);
  return all;
}

static void check_overlaps(reader *in, const node *at, const site_seepage *given) {
  for (const site_stretch *a = given->heads; a < given->heads + given->head_count; a++)
    for (const site_stretch *b = given->heads; b < a; b++) {
      const bool overlap = a->curve || b->curve ? a->curve && text_equal(a->curve, b->curve)
                                                : a->from < b->to && b->from < a->to;
      if (overlap && a->head != b->head)
        reader_fail(in, at, "the heads %g and %g lie on the same boundary. Give each its own",
                    b->head, a->head);
    }
}

static void check_materials(reader *in, node *root, const site *ground) {
  const node *all = node_find(root, "materials");
  for (int m = 0; m < ground->material_count; m++) {
    const material *laws = &ground->materials[m].laws;
    if (all->items[m]->kind == NODE_MAP && laws->permeability[0].kind == LAW_ABSENT)
      reader_fail(in, all->items[m],
                  "seepage needs this material's 'permeability'. Add it in m/s, as in "
                  "'permeability: 1e-6', or as {horizontal: 1e-6, vertical: 2e-7}");
    if (!isnan(laws->pore_pressure_ratio))
      reader_warn(in, node_find(all->items[m], "ru"),
                  "this gives the material's pore pressure, in place of the seepage");
  }
}

void read_seepage(reader *in, node *root, site *ground) {
  const node *type = node_find(node_find(root, "analysis"), "type");
  const char *example = "{heads: [{from: 0, to: 60, head: 24}, {curve: right, head: 7}]}";
  site_seepage *given = &ground->seepage;
  node *at = read_key(in, root, "seepage");
  if (!at && type && text_equal(type->text, "seepage"))
    reader_fail(in, type, "the case gives no head. Add a line such as 'seepage: %s'", example);
  if (!read_as(in, at, NODE_MAP, example))
    return;
  node *heads = read_key(in, at, "heads");
  given->place = node_place(in->memory, at);
  given->heads = read_stretches(in, heads, true, &given->head_count);
  given->seals = read_stretches(in, read_key(in, at, "sealed"), false, &given->seal_count);
  if (!heads || (heads->kind == NODE_LIST && heads->count == 0))
    reader_fail(in, at, "there is no head, so no water flows. Write, say, %s", example);
  if (node_find(root, "water_table"))
    reader_fail(in, at,
                "seepage finds the water table itself. Remove 'water_table', and give a pond as "
                "a head above the ground");
  if (type && text_equal(type->text, "thermal"))
    reader_warn(in, at, "this has no effect on a thermal analysis: flowing water carries no heat");
  if (given->heads)
    check_overlaps(in, heads, given);
  check_materials(in, root, ground);
}
