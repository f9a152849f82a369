#include "input/keys/drawing_line.h"

#include <math.h>

/* A symbol is no larger than this share of its line's width, and no farther from the line. An open
 * one must be smaller, since it could be a line in its own right. */
static const double closed_symbol_share = 0.1, open_symbol_share = 0.05;

static double width_of(const drawn_line *line) {
  const bounding_box box = polyline_box(&line->line);
  return box.high.x - box.low.x;
}

/* A vertical face that leans over by less than the gap is set upright. */
static void run_rightwards(polyline *line, double gap) {
  if (line->points[0].x > line->points[line->count - 1].x)
    polyline_reverse(line);
  for (point *at = line->points + 1; at < line->points + line->count; at++)
    if (at->x < at[-1].x && at->x >= at[-1].x - gap)
      at->x = at[-1].x;
}

/* The length between the first and the last corner of `other` that lie on the line. */
static double contact_length(const line_index *line, const drawn_line *other, double reach) {
  bounding_box touching = EMPTY_BOX;
  for (const point *at = other->line.points; at < other->line.points + other->line.count; at++)
    if (isfinite(lines_nearest(line, 1, *at, reach).distance))
      box_extend(&touching.low, &touching.high, *at);
  return fmax(0, box_size(touching));
}

/* What carries the line on is no symbol, nor is what rests on the ground along a length, as a berm
 * does. */
static bool is_symbol(const line_index *line, const drawn_line *other, bool is_water, double gap) {
  const polyline *own = &line->line;
  const double left = own->points[0].x, right = own->points[own->count - 1].x;
  const bool is_open = other->form == FORM_OPEN;
  const double most = (is_open ? open_symbol_share : closed_symbol_share) * (right - left);
  const bounding_box box = polyline_box(&other->line);
  const point middle = point_between(box.low, box.high, 0.5);
  if (box_size(box) > most || (is_open && (box.low.x < left - gap || box.high.x > right + gap)))
    return false;
  const bool is_above_or_below = middle.x >= left && middle.x <= right &&
                                 fabs(polyline_level(own, middle.x) - middle.y) < most;
  /* A ring about a point of the line meets it twice. */
  const bool is_ring = !is_open && other->sag > 0 &&
                       isfinite(lines_nearest(line, 1, middle, gap + other->sag).distance);
  return (is_above_or_below || isfinite(lines_nearest(line, 1, middle, most).distance)) &&
         (is_ring || (is_water && !is_open) || contact_length(line, other, gap) <= 2 * gap);
}

/* A filled shape that hangs from the line, as the hatching of rock or of a pond does. */
static bool is_shading(const line_index *line, const drawn_line *other, double reach) {
  for (const point *at = other->line.points; at < other->line.points + other->line.count; at++)
    if (at->y > polyline_level(&line->line, at->x) &&
        isinf(lines_nearest(line, 1, *at, reach).distance))
      return false;
  return other->form == FORM_FILLED && contact_length(line, other, reach) > 2 * reach;
}

static talik_status refuse_other(const drawing *from, int layer, const drawn_line *line,
                                 const drawn_line *other, talik_error *error) {
  const point start = other->line.points[0];
  if (other->form != FORM_OPEN)
    return FAIL_INPUT(error,
                      "%s is closed, at (%.8g, %.8g) m, but this line must run from one side to "
                      "the other. Open it, or move it to the layer of its material",
                      drawing_describe(from, layer, other), start.x, start.y);
  point near[2] = {start, line->line.points[0]};
  for (int k = 0; k < 4; k++) {
    const point a = other->line.points[k % 2 * (other->line.count - 1)];
    const point b = line->line.points[k / 2 * (line->line.count - 1)];
    if (point_distance(a, b) < point_distance(near[0], near[1])) {
      near[0] = a;
      near[1] = b;
    }
  }
  return FAIL_INPUT(error,
                    "%s makes at least 2 separate lines there, where one is needed. It ends at "
                    "(%.8g, %.8g) m, which is %.3g m from the other's end. Join their ends, or "
                    "move one to another layer",
                    drawing_describe(from, layer, other), near[0].x, near[0].y,
                    point_distance(near[0], near[1]));
}

talik_status choose_line(const drawing *from, int layer, const drawn_lines *set, bool is_water,
                         double gap, drawn_line *line, talik_error *error) {
  drawn_line *widest = NULL;
  const drawn_line *symbol = NULL, *shading = NULL;
  double most_width = -1;
  int symbol_count = 0;
  line_index index;
  for (drawn_line *at = set->lines; at < set->lines + set->count; at++)
    if (at->form == FORM_OPEN && width_of(at) > most_width) {
      widest = at;
      most_width = width_of(at);
    }
  if (!widest)
    return refuse_other(from, layer, set->lines, set->lines, error);
  run_rightwards(&widest->line, gap);
  TRY(line_index_create(from->in->memory, &widest->line, INDEX_OPEN, &index));
  for (const drawn_line *at = set->lines; at < set->lines + set->count; at++) {
    const double reach = gap + (at->sag > 0 ? at->sag + widest->sag : 0);
    if (at == widest || line_lies_on(at, &index, reach))
      continue;
    if (is_symbol(&index, at, is_water, gap)) {
      symbol = symbol ? symbol : at;
      symbol_count++;
    } else if (is_shading(&index, at, reach)) {
      shading = at;
    } else {
      return refuse_other(from, layer, widest, at, error);
    }
  }
  if (symbol)
    reader_note(from->in, from->at,
                "small shapes beside the line on the layer %s are taken as symbols: %d, with the "
                "first at (%.8g, %.8g)",
                from->dxf.layers[layer].name, symbol_count, symbol->line.points[0].x,
                symbol->line.points[0].y);
  if (shading)
    reader_warn(from->in, from->at,
                "%s is taken as shading under the line, at (%.8g, %.8g) m. If it is ground of its "
                "own, move it to the layer of its material",
                drawing_describe(from, layer, shading), shading->line.points[0].x,
                shading->line.points[0].y);
  *line = *widest;
  return TALIK_OK;
}
