#include "ground/geometry/polyline.h"

#include <math.h>

double polyline_level(const polyline *line, double x) {
  int low = -1, high = line->count;
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    *(x < line->points[middle].x ? &high : &low) = middle;
  }
  if (low < 0 || high == line->count)
    return line->points[low < 0 ? 0 : low].y;
  const point a = line->points[low], b = line->points[high];
  return a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x);
}

void polyline_reverse(polyline *line) {
  for (int i = 0, j = line->count - 1; i < j; i++, j--) {
    const point kept = line->points[i];
    line->points[i] = line->points[j];
    line->points[j] = kept;
  }
}

double segment_share(point from, point to, point at) {
  const double dx = to.x - from.x, dy = to.y - from.y, squared = dx * dx + dy * dy;
  const double along = squared > 0 ? ((at.x - from.x) * dx + (at.y - from.y) * dy) / squared : 0;
  return fmax(0, fmin(1, along));
}

double segment_distance(point from, point to, point at) {
  const double t = segment_share(from, to, at);
  return hypot(at.x - from.x - t * (to.x - from.x), at.y - from.y - t * (to.y - from.y));
}

static point point_after(const polyline *line, int i) {
  return line->points[(i + 1) % line->count];
}

double polyline_distance(const polyline *line, bool is_closed, point at) {
  double least = INFINITY;
  for (int i = 0; i < line->count - !is_closed; i++)
    least = fmin(least, segment_distance(line->points[i], point_after(line, i), at));
  return least;
}

/* The point's place on the line if it is within reach, and a corner of the line if one is. */
static point settled_point(point at, const polyline *line, double below, double above) {
  const point first = line->points[0], last = line->points[line->count - 1];
  const double reach = at.y > polyline_level(line, at.x) ? above : below;
  point found = at;
  double least = reach;
  for (const point *a = line->points; a + 1 < line->points + line->count; a++) {
    const double distance = segment_distance(a[0], a[1], at), t = segment_share(a[0], a[1], at);
    if (distance >= least)
      continue;
    least = distance;
    found = (point){a[0].x + t * (a[1].x - a[0].x), a[0].y + t * (a[1].y - a[0].y)};
    if (fmin(t, 1 - t) * hypot(a[1].x - a[0].x, a[1].y - a[0].y) < fmax(below, above))
      found = a[t > 0.5];
  }
  const bool is_at_side = at.x <= first.x || at.x >= last.x;
  return is_at_side && least < reach ? (point){at.x, polyline_level(line, at.x)} : found;
}

talik_status polyline_settle(arena *memory, polyline *line, const polyline *other, double below,
                             double above) {
  polyline settled = {0};
  int next = 0;
  for (int i = 0; i < line->count; i++) {
    const point to = settled_point(line->points[i], other, below, above);
    for (; next < other->count && other->points[next].x < to.x; next++) {
      const point corner = other->points[next];
      const double reach = polyline_level(line, corner.x) > corner.y ? above : below;
      if (settled.count && corner.x > settled.points[settled.count - 1].x &&
          segment_distance(line->points[i - 1], line->points[i], corner) < reach)
        APPEND(memory, settled.points, settled.count, corner);
    }
    const point last = settled.count ? settled.points[settled.count - 1] : (point){-INFINITY, 0};
    if (to.x > last.x || (to.x == last.x && to.y != last.y))
      APPEND(memory, settled.points, settled.count, to);
  }
  *line = settled.count > 1 ? settled : *line;
  return TALIK_OK;
}

/* Positive to the left of the line from a to b. */
static double offset_from(point a, point b, point at) {
  return ((b.x - a.x) * (at.y - a.y) - (b.y - a.y) * (at.x - a.x)) / hypot(b.x - a.x, b.y - a.y);
}

static bool are_opposite(double first, double second, double margin) {
  return fmin(first, second) < -margin && fmax(first, second) > margin;
}

bool segments_cross(point a, point b, point c, point d, double margin, point *where) {
  if (fmax(a.x, b.x) < fmin(c.x, d.x) || fmax(c.x, d.x) < fmin(a.x, b.x))
    return false;
  const double at_c = offset_from(a, b, c), at_d = offset_from(a, b, d);
  if (!are_opposite(at_c, at_d, margin) ||
      !are_opposite(offset_from(c, d, a), offset_from(c, d, b), margin))
    return false;
  const double t = at_c / (at_c - at_d);
  *where = (point){c.x + t * (d.x - c.x), c.y + t * (d.y - c.y)};
  return true;
}

bool polyline_meets_itself(const polyline *line, bool is_closed, double margin, point *where) {
  const int segments = line->count - !is_closed;
  for (int i = 0; i < segments; i++)
    for (int j = 0; j < line->count; j++) {
      const point from = line->points[i], to = point_after(line, i);
      if (j == i || j == (i + 1) % line->count)
        continue;
      *where = line->points[j];
      if (where->x > fmin(from.x, to.x) - margin && where->x < fmax(from.x, to.x) + margin &&
          segment_distance(from, to, *where) <= margin)
        return true;
      if (j < segments && segments_cross(from, to, line->points[j], point_after(line, j), 0, where))
        return true;
    }
  return false;
}

bool polygon_holds(const polyline *outline, point at) {
  bool inside = false;
  for (int i = 0; i < outline->count; i++) {
    const point a = outline->points[i], b = point_after(outline, i);
    if ((a.y > at.y) != (b.y > at.y) && at.x < a.x + (b.x - a.x) * (at.y - a.y) / (b.y - a.y))
      inside = !inside;
  }
  return inside;
}

double polygon_area(const polyline *outline) {
  const point origin = outline->points[0];
  double area = 0;
  for (int i = 0; i < outline->count; i++) {
    const point a = outline->points[i], b = point_after(outline, i);
    area += ((a.x - origin.x) * (b.y - origin.y) - (b.x - origin.x) * (a.y - origin.y)) / 2;
  }
  return area;
}
