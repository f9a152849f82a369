#include "ground/meshing/sloping_base.h"

#include <math.h>

double base_level(const geometry *section, double x) {
  return section->base_line.count ? polyline_level(&section->base_line, x) : section->base;
}

static double thickness_at(const geometry *section, double x) {
  return polyline_level(&section->surface, x) - base_level(section, x);
}

/* The least x of either line's points that lies past `x`. */
static double next_bend(const geometry *section, double x) {
  const polyline *const lines[] = {&section->surface, &section->base_line};
  double next = INFINITY;
  for (int l = 0; l < COUNT_OF(lines); l++)
    for (int i = 0; i < lines[l]->count; i++)
      if (lines[l]->points[i].x > x + section->tolerance)
        next = fmin(next, lines[l]->points[i].x);
  return next;
}

/* The thickness is linear between two bends, and may jump at one. */
static talik_status find_span(const geometry *section, double span[2], talik_error *error) {
  const double end = section->surface.points[section->surface.count - 1].x;
  const double near = 10 * section->tolerance;
  span[0] = span[1] = NAN;
  for (double from = section->surface.points[0].x; from < end - section->tolerance;) {
    const double to = fmin(end, next_bend(section, from)), third = (to - from) / 3;
    const double inner[] = {thickness_at(section, from + third), thickness_at(section, to - third)};
    const double left = 2 * inner[0] - inner[1], right = 2 * inner[1] - inner[0];
    if (left > near || right > near) {
      const double crossing = from + (to - from) * left / (left - right);
      const double start = left < -near ? crossing : from;
      if (!isnan(span[0]) && (start > span[1] + near || left <= near))
        return FAIL_INPUT(error,
                          "%s: the base reaches the surface at x = %.8g, and parts the section. "
                          "Draw each part as a case of its own, or lower the base",
                          section->surface_place, span[1]);
      span[0] = fmin(span[0], start);
      span[1] = right < -near ? crossing : to;
    }
    from = to;
  }
  if (isnan(span[0]))
    return FAIL_INPUT(error,
                      "%s: the surface lies nowhere above the base. Check both, and their units",
                      section->surface_place);
  return TALIK_OK;
}

/* The level just inside an end of the span. */
static double level_inside(const polyline *line, double x, double inward) {
  return 2 * polyline_level(line, x + inward) - polyline_level(line, x + 2 * inward);
}

static talik_status add_point(arena *memory, polyline *line, point at, double near) {
  if (line->count == 0 ||
      hypot(at.x - line->points[line->count - 1].x, at.y - line->points[line->count - 1].y) > near)
    APPEND(memory, line->points, line->count, at);
  return TALIK_OK;
}

/* The line between two x, with a point at each mark. */
static talik_status cut_line(arena *memory, const geometry *section, const polyline *line,
                             const double span[2], int mark_count, polyline *cut) {
  const double inward = section->tolerance / 4, gap = 100 * section->tolerance;
  *cut = (polyline){0};
  TRY(add_point(memory, cut, (point){span[0], level_inside(line, span[0], inward)}, 0));
  for (int i = 0; i <= line->count; i++) {
    const point at =
        i < line->count ? line->points[i] : (point){span[1], level_inside(line, span[1], -inward)};
    if (i < line->count &&
        (at.x < span[0] + section->tolerance || at.x > span[1] - section->tolerance))
      continue;
    for (const double *x = section->marks; mark_count && x < section->marks + mark_count; x++)
      if (*x > cut->points[cut->count - 1].x + gap && *x < at.x - gap)
        TRY(add_point(memory, cut, (point){*x, polyline_level(line, *x)}, 0));
    TRY(add_point(memory, cut, at, 0));
  }
  return TALIK_OK;
}

talik_status outline_over_sloping_base(arena *memory, geometry *section, talik_error *error) {
  const double near = 20 * section->tolerance;
  polyline top, *outline = &section->outline, bottom;
  double span[2];
  TRY(find_span(section, span, error));
  TRY(cut_line(memory, section, &section->surface, span, section->mark_count, &top));
  TRY(cut_line(memory, section, &section->base_line, span, 0, &bottom));
  for (int i = 0; i < top.count; i++)
    TRY(add_point(memory, outline, top.points[i], 0));
  for (int i = bottom.count - 1; i >= 0; i--)
    if (i > 0 || top.points[0].y - bottom.points[0].y > near)
      TRY(add_point(memory, outline, bottom.points[i], near));
  section->base_line = bottom;
  /* A vertical face that the surface draws at an end stays a face. */
  if (span[0] > section->surface.points[0].x + near ||
      span[1] < section->surface.points[section->surface.count - 1].x - near)
    section->surface = top;
  return TALIK_OK;
}
