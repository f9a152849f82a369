#include "input/keys/drawing_doubts.h"

#include "input/formats/path.h"

#include <math.h>

enum { MOST_LISTED = 30, MOST_WARNED = 5 };

/* In m: the widths that a section may be expected to have. */
static const double least_width = 5, most_width = 20000;

static const char *quoted(arena *memory, const char *text) {
  return text_valid(memory, text_format(memory, "%.80s", text));
}

/* Templates name inches or millimetres, whatever is drawn on them. The width tells millimetres from
 * metres, but inches are too near to feet. */
talik_status drawing_own_unit(const drawing *from, const drawing_remarks *remarks,
                              const char **unit, talik_error *error) {
  const char *own = *unit = from->dxf.content.unit, *file = path_name(from->path);
  const double span = from->box.high.x - from->box.low.x;
  conversion by;
  if (!own)
    return FAIL_INPUT(error, "%s does not say its unit. Give it, as in {file: %s, unit: m}",
                      from->path, file);
  TRY(units_conversion(own, QUANTITY_LENGTH, &by, error));
  const double width = by.scale * span;
  const bool is_mm = text_equal(own, "mm"), is_feet = text_is_one_of(own, "|ft|usft|");
  const char *against =
      is_feet ? (remarks->feet ? NULL : remarks->metres) : (remarks->metres ? NULL : remarks->feet);
  if (text_equal(own, "in") || (is_mm && width < least_width) || width > most_width)
    return FAIL_INPUT(error,
                      "%s names '%s' as its unit, but a template does so whatever is drawn on it. "
                      "The lines span %.6g units, which would be %.4g m wide. Give the unit that "
                      "they were drawn in, as in {file: %s, unit: %s}",
                      from->path, own, span, width, file,
                      width > most_width ? "mm" : (is_mm ? "m" : "ft"));
  if (width < least_width || (is_mm && span < most_width))
    reader_warn(from->in, from->at,
                "the drawing names %s as its unit, which makes its lines %.4g m wide. If it was "
                "drawn in another, give that as 'unit' beside 'file'",
                own, width);
  else if (against)
    reader_warn(from->in, from->at,
                "the drawing names %s as its unit, but its text says '%s'. Give the unit that it "
                "was drawn in as 'unit' beside 'file'",
                own, quoted(from->in->memory, against));
  return TALIK_OK;
}

void warn_of_exaggeration(const drawing *from, const drawing_remarks *remarks, double given) {
  arena *memory = from->in->memory;
  const double stated = remarks->exaggeration, rounding = 0.01;
  if (remarks->exaggerated && isnan(given))
    reader_warn(from->in, from->at,
                "the drawing says '%s', but is read at true scale. If its levels are drawn larger "
                "than its distances, add 'vertical_exaggeration: %s' beside 'file'. If not, give 1",
                quoted(memory, remarks->exaggerated),
                stated > 0 ? text_format(memory, "%.6g", stated) : "FACTOR");
  else if (given != 1 && fabs(given / stated - 1) > rounding)
    reader_warn(from->in, from->at,
                "'vertical_exaggeration' is %g, but the drawing says '%s'. Check both", given,
                quoted(memory, remarks->exaggerated));
}

/* The material or the line of which a layer's name is a longer form, as "peat-hatch" is. */
static const char *namesake_of(const drawing *from, const node *root, const char *key) {
  const node *materials = node_find(root, "materials");
  for (int m = 0; materials && materials->kind == NODE_MAP && m < materials->count; m++) {
    const char *name = materials->items[m]->key, *part = dxf_layer_key(from->in->memory, name);
    if (name_has_words(key, part) && !text_equal(key, part))
      return name;
  }
  return NULL;
}

static void warn_of_missing_blocks(const drawing *from) {
  const dxf_drawing *dxf = &from->dxf;
  for (const dxf_entity *at = dxf->entities; at && at < dxf->entities + dxf->entity_count; at++) {
    const dxf_record *record = &dxf->content.records[at->record];
    if (record->is_on_paper || !text_equal(record->kind, "INSERT"))
      continue;
    reader_warn(from->in, from->at,
                "%s: the content of the block '%s' is not in this file, and so is not read. If it "
                "is a part of the section, bind the reference, and save the drawing again",
                dxf_place(&dxf->content.file, &record->start), record->name);
    return;
  }
}

void tell_of_unused_layers(const drawing *from, const drawing_remarks *remarks, const node *root,
                           const char *used, bool gives_water) {
  reader *in = from->in;
  const bool is_dry = !node_find(root, "water_table") && !node_find(root, "seepage") &&
                      !node_find(root, "pore_pressures");
  text_buffer unused = {.memory = in->memory};
  int count = 0, water_count = 0, namesake_count = 0;
  bool has_lines = false;
  for (int l = 0; l < from->dxf.layer_count; l++) {
    const dxf_layer *layer = &from->dxf.layers[l];
    const bool has_own_lines = from->layers[l].lines.count > 0;
    if (!layer->is_present || has_own_lines)
      continue;
    if (count++ < MOST_LISTED)
      text_add(&unused, "%s%s", unused.length ? ", " : "", layer->name);
    has_lines |= layer->is_drawn;
    const char *namesake = layer->is_drawn ? namesake_of(from, root, layer->key) : NULL;
    if ((is_dry || (gives_water && layer->is_drawn)) && may_name_water(in->memory, layer->name)) {
      if (water_count++ < MOST_WARNED)
        reader_warn(in, from->at,
                    "the drawing's layer '%s' is not used. If it is the water table, %s "
                    "'water_table: {file: %s, layer: %s}'",
                    layer->name, layer->is_drawn ? "write" : "draw its line there, and write",
                    path_name(from->path), layer->name);
    } else if (namesake && text_equal(from->at->key, "geometry") &&
               namesake_count++ < MOST_WARNED) {
      reader_warn(in, from->at,
                  "the drawing's layer '%s' is not used. If it holds ground of the material '%s', "
                  "give it that name",
                  layer->name, namesake);
    }
  }
  if (is_dry && has_lines && remarks->water && water_count == 0)
    reader_warn(in, from->at,
                "the drawing says '%s', but the case has no water table. If one is drawn, write "
                "'water_table: {file: %s, layer: NAME}'",
                quoted(in->memory, remarks->water), path_name(from->path));
  if (count > MOST_LISTED)
    text_add(&unused, " and %d more", count - MOST_LISTED);
  reader_note(in, from->at, "the layers %s of the drawing are used%s%s", used,
              count ? ", and these are not: " : ", and it has no others", text_of(&unused));
  warn_of_missing_blocks(from);
}
