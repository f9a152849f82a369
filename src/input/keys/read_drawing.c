#include "input/keys/read_drawing.h"

#include "input/formats/dxf.h"
#include "input/formats/file.h"
#include "input/formats/short_form.h"
#include "input/tables/read_table.h"

#include <ctype.h>
#include <string.h>

enum { LARGEST_DRAWING = 100 << 20, MOST_PIECES = 20000 };

/* Ends that are closer than this share of a layer's size meet. */
static const double snap_share = 1e-5;

/* Lines that rise in z by more than this share of their layer's size are not drawn flat. */
static const double flat_share = 0.01;

/* In m. Templates name mm or inches, whatever is drawn on them, so a surface outside these widths
 * is likely in another unit than its drawing says. */
static const double least_width = 5, most_width = 20000;

typedef struct {
  reader *in;
  node *at;
  const char *path;
  dxf_drawing drawing;
  conversion unit;
  bool has_own_unit; /* which the case has not confirmed */
  double width;      /* of the widest layer that is used */
  talik_error error;
} source;

typedef struct {
  int count;
  dxf_entity *lines;
} layer_lines;

static bool names_drawing(const node *at) {
  const node *file = at && at->kind == NODE_MAP ? node_find(at, "file") : at;
  if (!file && !node_find(at, "table"))
    file = short_form_of(at);
  return file && file->kind == NODE_SCALAR && text_ends_with(file->text, ".dxf");
}

static talik_status open_drawing(source *from) {
  reader *in = from->in;
  char *bytes;
  size_t length;
  short_form_expand(in->memory, from->at, "|file|");
  from->path =
      read_path(in, from->at->kind == NODE_MAP ? read_key(in, from->at, "file") : from->at);
  TRY(file_read(in->memory, from->path ? from->path : "", LARGEST_DRAWING, &bytes, &length,
                &from->error));
  TRY(dxf_parse(in->memory, from->path, bytes, length, &from->drawing, &from->error));
  const char *unit = read_text(in, read_key(in, from->at, "unit"), from->drawing.unit);
  from->has_own_unit = !node_find(from->at, "unit");
  if (!unit)
    return FAIL_INPUT(&from->error, "%s does not say its unit. Give it, as in {file: %s, unit: m}",
                      from->path, path_name(from->path));
  reader_note(in, from->at, "the drawing is read in %s", unit);
  return units_conversion(unit, QUANTITY_LENGTH, &from->unit, &from->error);
}

static int plain_letter(char letter) {
  return letter == ' ' || letter == '-' ? '_' : tolower((unsigned char)letter);
}

/* Draughtsmen write "Water Table" for water_table. */
static bool names_match(const char *a, const char *b) {
  for (; *a && plain_letter(*a) == plain_letter(*b); a++)
    b++;
  return !*a && !*b;
}

static bool has_layer(const source *from, const char *layer) {
  for (int i = 0; i < from->drawing.count; i++)
    if (names_match(from->drawing.entities[i].layer, layer))
      return true;
  return false;
}

static talik_status fail_without_layer(source *from, const char *layer) {
  const char **names = NULL;
  int count = 0;
  for (int i = 0; i < from->drawing.count; i++) {
    bool is_new = count < 100;
    for (int k = 0; k < count && is_new; k++)
      is_new = !text_equal(names[k], from->drawing.entities[i].layer);
    if (is_new)
      APPEND(from->in->memory, names, count, from->drawing.entities[i].layer);
  }
  APPEND(from->in->memory, names, count, NULL);
  return FAIL_INPUT(&from->error, "%s has no line on a layer '%s'. %s", from->path, layer,
                    text_suggest(from->in->memory, layer, names));
}

static bool ends_meet(const polyline *line, point at, double snap) {
  const point last = line->points[line->count - 1];
  return hypot(last.x - at.x, last.y - at.y) <= snap;
}

/* Carries a line on through the open pieces that start or end at its last point. */
static talik_status extend(arena *memory, dxf_entity *line, layer_lines *pieces, double snap) {
  for (int i = 0; i < pieces->count && !line->is_closed; i++) {
    polyline *next = &pieces->lines[i].points;
    if (next->count == 0 || pieces->lines[i].is_closed)
      continue;
    if (ends_meet(&line->points, next->points[next->count - 1], snap))
      polyline_reverse(next);
    if (!ends_meet(&line->points, next->points[0], snap))
      continue;
    for (int k = 1; k < next->count; k++)
      APPEND(memory, line->points.points, line->points.count, next->points[k]);
    next->count = 0;
    line->is_closed = ends_meet(&line->points, line->points.points[0], snap);
    i = -1;
  }
  return TALIK_OK;
}

static bool is_same_line(const polyline *a, const polyline *b) {
  bool forwards = a->count == b->count, backwards = forwards;
  for (int i = 0; i < a->count && (forwards || backwards); i++) {
    const point own = a->points[i], ahead = b->points[i], behind = b->points[b->count - 1 - i];
    forwards = forwards && own.x == ahead.x && own.y == ahead.y;
    backwards = backwards && own.x == behind.x && own.y == behind.y;
  }
  return forwards || backwards;
}

/* A line that was drawn twice looks like one. */
static void drop_copies(layer_lines *pieces) {
  for (dxf_entity *later = pieces->lines; later < pieces->lines + pieces->count; later++)
    for (dxf_entity *first = pieces->lines; first < later && later->points.count; first++)
      if (first->is_closed == later->is_closed && is_same_line(&first->points, &later->points))
        later->points.count = 0;
}

static talik_status gather_pieces(source *from, const char *layer, layer_lines *pieces,
                                  double *snap) {
  arena *memory = from->in->memory;
  point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
  double rise = 0;
  for (int i = 0; i < from->drawing.count; i++) {
    const dxf_entity *given = &from->drawing.entities[i];
    dxf_entity piece = {.line = given->line, .is_closed = given->is_closed};
    if (!names_match(given->layer, layer))
      continue;
    if (given->unread)
      return FAIL_INPUT(&from->error,
                        "%s:%d: the layer '%s' holds an entity of the kind %s. Explode it, or "
                        "convert it to a polyline",
                        from->path, given->line, given->layer, given->unread);
    for (int k = 0; k < given->points.count; k++) {
      const point at = given->points.points[k];
      APPEND(memory, piece.points.points, piece.points.count,
             (point){units_apply(from->unit, at.x), units_apply(from->unit, at.y)});
      box_extend(&low, &high, piece.points.points[k]);
    }
    rise = fmax(rise, units_apply(from->unit, given->rise));
    APPEND(memory, pieces->lines, pieces->count, piece);
  }
  if (pieces->count > MOST_PIECES)
    return FAIL_INPUT(&from->error, "%s: the layer '%s' holds more than %d lines. Join them",
                      from->path, layer, MOST_PIECES);
  if (pieces->count == 0)
    return fail_without_layer(from, layer);
  const double size = fmax(high.x - low.x, high.y - low.y);
  if (rise > flat_share * size)
    return FAIL_INPUT(&from->error,
                      "%s: a line on the layer '%s' rises by %.3g m in z, but a section is read "
                      "from x and y. Draw it flat, with y as the level",
                      from->path, layer, rise);
  *snap = snap_share * size;
  from->width = fmax(from->width, high.x - low.x);
  drop_copies(pieces);
  return TALIK_OK;
}

/* The lines of a layer, with pieces that meet end to end joined. */
static talik_status lines_of(source *from, const char *layer, layer_lines *found) {
  layer_lines pieces = {0};
  double snap = 0;
  *found = pieces;
  TRY(gather_pieces(from, layer, &pieces, &snap));
  for (int i = 0; i < pieces.count; i++) {
    dxf_entity line = pieces.lines[i];
    if (line.points.count == 0)
      continue;
    pieces.lines[i].points.count = 0;
    line.is_closed = line.is_closed || ends_meet(&line.points, line.points.points[0], snap);
    for (int end = 0; end < 2; end++) {
      TRY(extend(from->in->memory, &line, &pieces, snap));
      polyline_reverse(&line.points);
    }
    APPEND(from->in->memory, found->lines, found->count, line);
  }
  return TALIK_OK;
}

static talik_status write_line(source *from, const char *layer, const dxf_entity *line,
                               bool is_region, node *target) {
  const point first = line->points.points[0], last = line->points.points[line->points.count - 1];
  table rows = {.count = line->points.count};
  if (is_region && !line->is_closed)
    return FAIL_INPUT(&from->error,
                      "%s:%d: the polyline on the layer '%s' is open, from (%.8g, %.8g) to (%.8g, "
                      "%.8g) m, but a region needs a closed one. Close it in the drawing",
                      from->path, line->line, layer, first.x, first.y, last.x, last.y);
  if (!is_region && line->is_closed)
    return FAIL_INPUT(&from->error,
                      "%s:%d: the polyline on the layer '%s' is closed, but this line must run "
                      "from one side to the other. Open it, or use it as a region",
                      from->path, line->line, layer);
  NEW(from->in->memory, rows.rows, rows.count);
  for (int i = 0; i < rows.count; i++) {
    rows.rows[i][0] = line->points.points[i].x;
    rows.rows[i][1] = line->points.points[i].y;
  }
  write_rows(from->in->memory, target, &rows);
  return TALIK_OK;
}

static talik_status take_line(source *from, const char *layer, bool is_region, node *target) {
  layer_lines found;
  TRY(lines_of(from, layer, &found));
  if (found.count != 1)
    return FAIL_INPUT(&from->error,
                      "%s: the layer '%s' holds %d separate lines, where one is needed. Join their "
                      "ends, or move the others to another layer",
                      from->path, layer, found.count);
  return write_line(from, layer, found.lines, is_region, target);
}

static node *put_new(const source *from, node *parent, const char *key, node_kind kind,
                     const char *text) {
  return node_put(from->in->memory, parent, key,
                  node_create(from->in->memory, kind, text, from->at->from));
}

static talik_status take_regions(source *from, const char *name, node *shape) {
  layer_lines found;
  TRY(lines_of(from, name, &found));
  node *regions = node_find(shape, "regions");
  regions = regions ? regions : put_new(from, shape, "regions", NODE_LIST, NULL);
  for (int i = 0; i < found.count && regions && regions->kind == NODE_LIST; i++) {
    node *region = put_new(from, regions, NULL, NODE_MAP, NULL);
    put_new(from, region, "name", NODE_SCALAR, name);
    TRY(write_line(from, name, &found.lines[i], true,
                   put_new(from, region, "polygon", NODE_LIST, NULL)));
  }
  return TALIK_OK;
}

static node *layer_named(const node *shape, const char *name) {
  const node *layers = node_find(shape, "layers");
  for (int i = 0; layers && i < layers->count; i++)
    if (node_find(layers->items[i], "name") &&
        text_equal(node_find(layers->items[i], "name")->text, name))
      return layers->items[i];
  return NULL;
}

/* A key that the case gives itself is left alone. */
static talik_status take_key(source *from, const char *layer, node *map, const char *key,
                             text_buffer *taken) {
  if (!has_layer(from, layer) || node_find(map, key))
    return TALIK_OK;
  text_add(taken, "%s%s", taken->length ? ", " : "", layer);
  return take_line(from, layer, false, put_new(from, map, key, NODE_LIST, NULL));
}

static bool is_material(const node *materials, const char *layer) {
  for (int m = 0; materials && materials->kind == NODE_MAP && m < materials->count; m++)
    if (names_match(materials->items[m]->key, layer))
      return true;
  return false;
}

/* Without a word, a water table on a layer of another name would leave the ground dry. */
static void warn_of_unused_water(const source *from, const node *root) {
  static const char *const words[] = {"water", "phreatic", "piezo", "gwt", "gwl"};
  if (node_find(root, "water_table") || node_find(root, "seepage") ||
      node_find(root, "pore_pressures"))
    return;
  for (int i = 0; i < from->drawing.count * COUNT_OF(words); i++) {
    const char *layer = from->drawing.entities[i / COUNT_OF(words)].layer;
    if (!strcasestr(layer, words[i % COUNT_OF(words)]) ||
        is_material(node_find(root, "materials"), layer))
      continue;
    reader_warn(from->in, from->at,
                "the drawing's layer '%s' is not used. If it is the water table, add 'water_table: "
                "{file: %s, layer: %s}'",
                layer, path_name(from->path), layer);
    return;
  }
}

static void warn_of_unit(const source *from) {
  if (from->has_own_unit && (from->width < least_width || from->width > most_width))
    reader_warn(from->in, from->at,
                "the drawing names %s as its unit, which makes the section %.4g m wide. If it was "
                "drawn in another, give that as 'unit' beside 'file'",
                from->drawing.unit, from->width);
}

static talik_status take_section(source *from, node *root) {
  arena *memory = from->in->memory;
  node *shape = from->at;
  const node *materials = node_find(root, "materials");
  text_buffer taken = {.memory = memory};
  if (shape->kind == NODE_SCALAR)
    node_become(shape, node_create(memory, NODE_MAP, NULL, shape->from));
  node_remove(shape, "file");
  node_remove(shape, "unit");
  TRY(take_key(from, "surface", shape, "surface", &taken));
  if (!node_find(shape, "base") && !is_material(materials, "bedrock"))
    TRY(take_key(from, "bedrock", shape, "bedrock", &taken));
  if (!is_material(materials, "base"))
    TRY(take_key(from, "base", shape, "base", &taken));
  if (!node_find(root, "seepage"))
    TRY(take_key(from, "water_table", root, "water_table", &taken));
  for (int m = 0; materials && materials->kind == NODE_MAP && m < materials->count; m++) {
    const char *name = materials->items[m]->key;
    node *layer = layer_named(shape, name);
    if (layer && !node_find(layer, "thickness")) {
      TRY(take_key(from, name, layer, "bottom", &taken));
    } else if (!layer && has_layer(from, name)) {
      text_add(&taken, "%s%s", taken.length ? ", " : "", name);
      TRY(take_regions(from, name, shape));
    }
  }
  if (!node_find(shape, "surface") && !node_find(shape, "regions"))
    return fail_without_layer(from, "surface");
  reader_note(from->in, shape, "the layers %s of the drawing are used, and no others",
              text_of(&taken));
  warn_of_unused_water(from, root);
  warn_of_unit(from);
  return TALIK_OK;
}

static talik_status take_named_line(source *from, const char *usual_layer) {
  reader *in = from->in;
  const char *layer = read_text(in, read_key(in, from->at, "layer"), usual_layer);
  reader_check_keys(in, from->at);
  TRY(take_line(from, layer, text_equal(from->at->key, "polygon"), from->at));
  if (text_equal(from->at->key, "surface"))
    warn_of_unit(from);
  return TALIK_OK;
}

/* A line's layer is by default named after its key, or after its layer or region. */
static void expand_lines(reader *in, node *at) {
  if (!at)
    return;
  if (!names_drawing(at)) {
    for (int i = 0; i < at->count; i++)
      expand_lines(in, at->items[i]);
    return;
  }
  const node *name = node_find(at->parent, "name");
  source from = {.in = in, .at = at};
  if (reader_accept(in, at, open_drawing(&from), &from.error))
    reader_accept(
        in, at, take_named_line(&from, name && name->text ? name->text : (at->key ? at->key : "")),
        &from.error);
}

void expand_drawings(reader *in, node *root) {
  node *shape = node_find(root, "geometry");
  source from = {.in = in, .at = shape};
  if (names_drawing(shape) && !(reader_accept(in, shape, open_drawing(&from), &from.error) &&
                                reader_accept(in, shape, take_section(&from, root), &from.error)))
    return;
  expand_lines(in, shape);
  expand_lines(in, node_find(root, "water_table"));
  const node *materials = node_find(root, "materials");
  for (int m = 0; materials && m < materials->count; m++)
    expand_lines(in, node_find(materials->items[m], "water_table"));
}
