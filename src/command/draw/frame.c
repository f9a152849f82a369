#include "command/draw/frame.h"

#include <math.h>

enum { TICK_LENGTH = 3, RIGHT_MARGIN = 12, TOP_MARGIN = 5, Y_LABEL_ROOM = 18 };

void extent_include(extent *bounds, point at) {
  if (!isfinite(at.x) || !isfinite(at.y))
    return;
  bounds->lowest = (point){fmin(bounds->lowest.x, at.x), fmin(bounds->lowest.y, at.y)};
  bounds->highest = (point){fmax(bounds->highest.x, at.x), fmax(bounds->highest.y, at.y)};
}

double extent_size(extent bounds) {
  return fmax(bounds.highest.x - bounds.lowest.x, bounds.highest.y - bounds.lowest.y);
}

extent extent_padded(extent bounds, double share) {
  const double margin = share * extent_size(bounds);
  return (extent){{bounds.lowest.x - margin, bounds.lowest.y - margin},
                  {bounds.highest.x + margin, bounds.highest.y + margin}};
}

static double widest_label(canvas *page, const ticks *marks) {
  double widest = 0;
  for (int i = 0; i < marks->count; i++)
    widest = fmax(widest, canvas_text_width(page, FONT_SMALL, marks->labels[i]));
  return widest;
}

static ticks upright_ticks(canvas *page, const ruler *scale, double height) {
  enum { LONGEST_LABEL = 110 };
  ticks marks = ruler_ticks(page->memory, scale, fmax(4, height / 21));
  for (int i = 0; i < marks.count; i++)
    marks.labels[i] = canvas_fitted(page, FONT_SMALL, marks.labels[i], LONGEST_LABEL);
  return marks;
}

static ticks level_ticks(canvas *page, const ruler *scale, double width) {
  ticks marks = {0};
  for (int most = (int)fmax(6, width / 38); most >= 2; most--) {
    marks = ruler_ticks(page->memory, scale, most);
    if ((marks.count - 1) * (widest_label(page, &marks) + 9) <= width - 9)
      break;
  }
  return marks;
}

frame frame_for_chart(canvas *page, ruler x, ruler y, double height, box *area) {
  const ticks marks = upright_ticks(page, &y, height);
  const double left = Y_LABEL_ROOM + fmax(widest_label(page, &marks), 18);
  area->height = TOP_MARGIN + height + LEVEL_RULER_HEIGHT;
  return (frame){
      {area->left + left, area->top + TOP_MARGIN, area->width - left - RIGHT_MARGIN, height}, x, y};
}

static void widen(ruler *scale, double span) {
  const double more = fmax(0, span - (scale->high - scale->low)) / 2;
  scale->low -= more;
  scale->high += more;
}

frame frame_exaggerated(canvas *page, extent view, double times, box *area) {
  const double flattest = 0.2, narrowest = 0.4, tallest = 0.72 * area->width;
  ruler x = {.low = view.lowest.x, .high = view.highest.x, .label = "x (m)"};
  ruler y = {.low = view.lowest.y, .high = view.highest.y, .label = "y (m)"};
  if (times != 1)
    x.label = text_format(page->memory, "x (m); the vertical is exaggerated %g times", times);
  widen(&y, flattest * (x.high - x.low) / times);
  widen(&x, narrowest * times * (y.high - y.low));
  const double aspect = times * (y.high - y.low) / (x.high - x.low);
  frame axes = frame_for_chart(page, x, y, fmin(tallest, aspect * (area->width - 48)), area);
  const double height = fmin(axes.inside.height, aspect * axes.inside.width);
  area->height -= axes.inside.height - height;
  axes.inside.left += (axes.inside.width - height / aspect) / 2;
  axes.inside.width = height / aspect;
  axes.inside.height = height;
  return axes;
}

frame frame_to_scale(canvas *page, extent view, box *area) {
  return frame_exaggerated(page, view, 1, area);
}

/* Cairo's fixed-point coordinates wrap around far from the page. */
static double within_reach(double place) {
  return place > 1e5 ? 1e5 : place > -1e5 ? place : -1e5;
}

point frame_place(const frame *axes, point at) {
  const box *in = &axes->inside;
  return (point){within_reach(in->left + in->width * ruler_share(&axes->x, at.x)),
                 within_reach(in->top + in->height * (1 - ruler_share(&axes->y, at.y)))};
}

void frame_trace(canvas *page, const frame *axes, const point *points, int count) {
  cairo_new_sub_path(page->pen);
  for (int i = 0; i < count; i++) {
    const point at = frame_place(axes, points[i]);
    if (isfinite(points[i].x) && isfinite(points[i].y))
      cairo_line_to(page->pen, at.x, at.y);
    else
      cairo_new_sub_path(page->pen);
  }
}

static void trace_box(canvas *page, box in) {
  cairo_rectangle(page->pen, in.left, in.top, in.width, in.height);
}

void frame_clip(canvas *page, const frame *axes) {
  cairo_save(page->pen);
  trace_box(page, axes->inside);
  cairo_clip(page->pen);
}

void frame_draw_grid(canvas *page, const frame *axes) {
  const ticks across = level_ticks(page, &axes->x, axes->inside.width);
  const ticks up = upright_ticks(page, &axes->y, axes->inside.height);
  for (int i = 0; i < across.count; i++)
    frame_trace(page, axes,
                (point[]){{across.values[i], axes->y.low}, {across.values[i], axes->y.high}}, 2);
  for (int i = 0; i < up.count; i++)
    frame_trace(page, axes, (point[]){{axes->x.low, up.values[i]}, {axes->x.high, up.values[i]}},
                2);
  canvas_stroke(page, (stroke){.tint = FAINT, .width = 0.4});
}

void draw_level_ruler(canvas *page, const ruler *scale, box along, box room) {
  const ticks marks = level_ticks(page, scale, along.width);
  const double y = along.top + along.height, middle = along.left + along.width / 2;
  for (int i = 0; i < marks.count; i++) {
    const double x = along.left + along.width * ruler_share(scale, marks.values[i]);
    const double half = canvas_text_width(page, FONT_SMALL, marks.labels[i]) / 2;
    canvas_line(page, (point){x, y}, (point){x, y + TICK_LENGTH},
                (stroke){.tint = INK, .width = 0.5});
    canvas_text(page, FONT_SMALL, marks.labels[i],
                (point){fmin(x, room.left + room.width - half), y + 8.5}, 0.5);
  }
  const double width = 2 * fmin(middle - room.left, room.left + room.width - middle);
  canvas_text(page, FONT_PLAIN, canvas_fitted(page, FONT_PLAIN, scale->label, width),
              (point){middle, y + 19.5}, 0.5);
}

void frame_draw_axes(canvas *page, const frame *axes) {
  const box in = axes->inside;
  const stroke rule = {.tint = INK, .width = 0.5};
  const ticks marks = upright_ticks(page, &axes->y, in.height);
  trace_box(page, in);
  canvas_stroke(page, rule);
  draw_level_ruler(page, &axes->x, in,
                   (box){.left = in.left - RIGHT_MARGIN, .width = in.width + 2 * RIGHT_MARGIN});
  for (int i = 0; i < marks.count; i++) {
    const double y = frame_place(axes, (point){axes->x.low, marks.values[i]}).y;
    canvas_line(page, (point){in.left, y}, (point){in.left - TICK_LENGTH, y}, rule);
    canvas_text(page, FONT_SMALL, marks.labels[i], (point){in.left - TICK_LENGTH - 2, y}, 1);
  }
  cairo_save(page->pen);
  cairo_translate(page->pen, in.left - widest_label(page, &marks) - 13, in.top + in.height / 2);
  cairo_rotate(page->pen, -M_PI / 2);
  canvas_text(page, FONT_PLAIN,
              canvas_fitted(page, FONT_PLAIN, axes->y.label, in.height + 2 * TOP_MARGIN),
              (point){0, 0}, 0.5);
  cairo_restore(page->pen);
}
