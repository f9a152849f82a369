#include "input/keys/drawing_regions.h"

#include <math.h>
#include <stdlib.h>

/* Of one layer, with its islands. */
enum { MOST_OUTLINES = 400 };

/* A void that is narrower than this many gaps is likely not meant. */
static const double slit_gaps = 50;

/* Chords of two copies of a curve may differ, so the outline that was drawn as a line comes first.
 */
talik_status choose_outlines(const drawing *from, int layer, double gap, drawn_lines *set,
                             drawn_lines *open, talik_error *error) {
  static const line_form forms[] = {FORM_CLOSED, FORM_FILLED, FORM_OPEN};
  arena *memory = from->in->memory;
  drawn_lines kept = {0};
  line_index *indices;
  NEW(memory, indices, MOST_OUTLINES + 1);
  *open = (drawn_lines){0};
  for (int k = 0; k < COUNT_OF(forms) * set->count; k++) {
    const drawn_line *next = &set->lines[k % set->count];
    const bool is_open = next->form == FORM_OPEN;
    bool is_copy = false;
    if (next->form != forms[k / set->count])
      continue;
    if (!is_open && next->line.count > MOST_LINE_POINTS)
      return FAIL_INPUT(error, "%s has %d points, which pass the limit of %d. Simplify it",
                        drawing_describe(from, layer, next), next->line.count, MOST_LINE_POINTS);
    if (!is_open)
      TRY(line_index_create(memory, &next->line, INDEX_CLOSED, &indices[kept.count]));
    for (int i = 0; i < kept.count && !is_copy; i++) {
      const double reach = gap + next->sag + kept.lines[i].sag;
      is_copy = line_lies_on(next, &indices[i], reach) &&
                (is_open || line_lies_on(&kept.lines[i], &indices[kept.count], reach));
    }
    drawn_lines *list = is_open ? open : &kept;
    if (!is_copy)
      APPEND(memory, list->lines, list->count, *next);
    if (kept.count > MOST_OUTLINES)
      return FAIL_INPUT(error,
                        "%s passes the limit of %d outlines on a layer. Join them, or move a "
                        "pattern's pieces to another layer",
                        drawing_describe(from, layer, next), MOST_OUTLINES);
  }
  *set = kept;
  return TALIK_OK;
}

typedef struct {
  drawn_region *region;
  double area;
  bounding_box box;
  line_index index;
  int host; /* the smallest region about it, or -1 */
} nested;

static int by_falling_area(const void *a, const void *b) {
  const nested *left = a, *right = b;
  return left->area != right->area ? (left->area < right->area ? 1 : -1)
                                   : (int)(left->region - right->region);
}

static bool covers(const nested *outer, point at, double reach) {
  return at.x >= outer->box.low.x - reach && at.x <= outer->box.high.x + reach &&
         at.y >= outer->box.low.y - reach && at.y <= outer->box.high.y + reach &&
         (isfinite(lines_nearest(&outer->index, 1, at, reach).distance) ||
          polygon_holds(&outer->index.line, at));
}

static double reach_between(const nested *a, const nested *b, double gap) {
  return gap + a->region->outline->sag + b->region->outline->sag;
}

static bool encloses(const nested *outer, const nested *inner, double gap) {
  const polyline *line = &inner->index.line;
  for (int k = 0; k < 2 * line->count; k++) {
    const point next = line->points[(k / 2 + 1) % line->count];
    if (!covers(outer, point_between(line->points[k / 2], next, k % 2 * 0.5),
                reach_between(outer, inner, gap)))
      return false;
  }
  return true;
}

static double perimeter_of(const polyline *line) {
  double length = 0;
  for (int i = 0; i < line->count; i++)
    length += point_distance(line->points[i], line->points[(i + 1) % line->count]);
  return length;
}

/* By how much the areas of two drawings of one outline may differ. */
static double area_slack(const nested *shape, double gap) {
  return fmin(shape->area / 10,
              (gap + 2 * shape->region->outline->sag) * perimeter_of(&shape->index.line));
}

static talik_status check_island(const drawing *from, const nested *shapes, int count,
                                 const nested *island, double gap, talik_error *error) {
  const drawn_region *own = island->region;
  double filled = 0;
  for (const nested *at = shapes; at < shapes + count; at++)
    if (at->host == island->host && !at->region->is_island && encloses(island, at, gap))
      filled += at->area;
  if (filled >= island->area - area_slack(island, gap))
    return TALIK_OK;
  return FAIL_INPUT(error,
                    "%s makes an island at (%.8g, %.8g) m, within an outline of the same layer, "
                    "which no other material fills. Draw what is there on its material's layer, or "
                    "remove the island",
                    drawing_describe(from, own->layer, own->outline),
                    own->outline->line.points[0].x, own->outline->line.points[0].y);
}

static bool is_ground(const nested *shapes, int count, const polyline *surface, point at,
                      double gap) {
  for (int i = 0; i < count; i++)
    if (covers(&shapes[i], at, gap / 4))
      return true;
  return surface && at.y <= polyline_level(surface, at.x) + gap / 4;
}

static talik_status warn_of_slit(const drawing *from, const nested *shapes, int count,
                                 const polyline *surface, double gap) {
  line_index top = {0};
  if (surface)
    TRY(line_index_create(from->in->memory, surface, INDEX_OPEN, &top));
  for (const nested *own = shapes; own < shapes + count; own++)
    for (int i = 0; i < own->index.line.count && own->host < 0; i++)
      for (int other = 0; other < count + (surface != NULL); other++) {
        const point at = own->index.line.points[i];
        const nearest_points near =
            lines_nearest(other < count ? &shapes[other].index : &top, 1, at, slit_gaps * gap);
        if (isinf(near.distance) || near.distance <= gap ||
            is_ground(shapes, count, surface, point_between(at, near.foot, 0.5), gap))
          continue;
        reader_warn(from->in, from->at,
                    "%s misses the ground of '%s' by %.3g mm at (%.8g, %.8g) m, which is too much "
                    "to mend, and leaves a slit. Give both the same points there",
                    drawing_describe(from, own->region->layer, own->region->outline),
                    other < count ? shapes[other].region->name : "surface", 1000 * near.distance,
                    at.x, at.y);
        return TALIK_OK;
      }
  return TALIK_OK;
}

talik_status nest_regions(const drawing *from, drawn_region *regions, int count,
                          const polyline *surface, double gap, talik_error *error) {
  nested *shapes;
  NEW(from->in->memory, shapes, count);
  for (int i = 0; i < count; i++) {
    const polyline *line = &regions[i].outline->line;
    shapes[i] = (nested){&regions[i], fabs(polygon_area(line)), polyline_box(line), .host = -1};
    TRY(line_index_create(from->in->memory, line, INDEX_CLOSED, &shapes[i].index));
  }
  qsort(shapes, (size_t)count, sizeof *shapes, by_falling_area);
  for (int i = 0; i < count; i++) {
    nested *own = &shapes[i];
    const double larger = own->area + area_slack(own, gap);
    for (int k = i - 1; k >= 0 && own->host < 0; k--)
      if (!shapes[k].region->is_island && shapes[k].area > larger && encloses(&shapes[k], own, gap))
        own->host = k;
    own->region->is_lens = own->host >= 0;
    own->region->is_island =
        own->host >= 0 && shapes[own->host].region->layer == own->region->layer;
  }
  for (int i = 0; i < count; i++)
    if (shapes[i].region->is_island)
      TRY(check_island(from, shapes, count, &shapes[i], gap, error));
  return warn_of_slit(from, shapes, count, surface, gap);
}

talik_status outline_top(arena *memory, const polyline *outline, double gap, polyline *top) {
  const bounding_box box = polyline_box(outline);
  const double rounding = ROUNDING_SHARE * gap;
  const int count = outline->count, step = polygon_area(outline) < 0 ? 1 : count - 1;
  int i = -1;
  *top = (polyline){0};
  for (int k = 0; k < count; k++)
    if (outline->points[k].x <= box.low.x + rounding &&
        (i < 0 || outline->points[k].y > outline->points[i].y))
      i = k;
  bool fits = true, is_on_top = true;
  for (int k = 0; k < count && fits; k++, i = (i + step) % count) {
    const point at = outline->points[i];
    const bool is_right = at.x >= box.high.x - rounding, is_low = at.y <= box.low.y + rounding;
    fits = is_on_top ? !is_low && (k == 0 || at.x >= top->points[k - 1].x)
                     : is_right || is_low || at.x <= box.low.x + rounding;
    if (is_on_top)
      APPEND(memory, top->points, top->count, at);
    is_on_top = is_on_top && !is_right;
  }
  polyline whole = {0};
  for (int k = 0; k < top->count; k++)
    APPEND(memory, whole.points, whole.count, top->points[k]);
  APPEND(memory, whole.points, whole.count, (point){box.high.x, box.low.y});
  APPEND(memory, whole.points, whole.count, box.low);
  if (!fits || fabs(polygon_area(&whole)) - fabs(polygon_area(outline)) > gap * box_size(box))
    top->count = 0;
  return TALIK_OK;
}
