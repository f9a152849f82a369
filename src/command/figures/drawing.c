#include "command/figures/drawing.h"

#include <math.h>
#include <string.h>

/* Shapes with the same label look alike. Others take the next colour of their kind. */
static legend_entry style_of(const drawing *sheet, const char *label, const char *kind,
                             int used[2]) {
  const bool is_area = text_equal(kind, "area"), is_arrow = text_equal(kind, "arrow");
  for (int i = 0; i < sheet->count; i++) {
    const legend_entry *earlier = &sheet->shapes[i].style;
    if (text_equal(earlier->label, label) && earlier->is_area == is_area &&
        earlier->is_arrow == is_arrow)
      return *earlier;
  }
  const bool is_ice = strstr(label, "frozen") || strncmp(label, "ice ", 4) == 0;
  const colour tint = is_area && is_ice ? ICE
                      : is_area         ? area_colour(used[0]++)
                      : *label          ? line_colour(used[1]++)
                                        : INK;
  return (legend_entry){
      label, {.tint = tint, .width = 1}, .is_area = is_area, .is_arrow = is_arrow};
}

talik_status drawing_of(arena *memory, const talik_result *result, drawing *sheet) {
  int used[2] = {0};
  *sheet = (drawing){.window = NO_EXTENT};
  for (;;) {
    const char *group = text_format(memory, "/drawing/%d", sheet->count);
    const char *label = result_document_at(result, text_format(memory, "%s/label", group));
    const char *kind = result_document_at(result, text_format(memory, "%s/kind", group));
    drawn_shape shape = {.style = style_of(sheet, label ? label : "", kind, used)};
    TRY(result_polyline(memory, result, text_format(memory, "%s/points", group), &shape.line));
    if (!shape.line.count)
      break;
    for (int i = 0; i < shape.line.count; i++)
      extent_include(&sheet->window, shape.line.points[i]);
    APPEND(memory, sheet->shapes, sheet->count, shape);
  }
  const double size = extent_size(sheet->window);
  sheet->window =
      size > 1e-100 && size < 1e100 ? extent_padded(sheet->window, 0.04) : (extent){{0, 0}, {1, 1}};
  return TALIK_OK;
}

static void draw_shape(canvas *page, const frame *axes, const drawn_shape *shape) {
  const polyline *line = &shape->line;
  if (shape->style.is_arrow && line->count > 1) {
    canvas_arrow(page, frame_place(axes, line->points[0]), frame_place(axes, line->points[1]),
                 shape->style.line);
    return;
  }
  frame_trace(page, axes, line->points, line->count);
  if (shape->style.is_area) {
    cairo_close_path(page->pen);
    canvas_colour(page, shape->style.line.tint);
    cairo_fill_preserve(page->pen);
  }
  canvas_stroke(page,
                shape->style.is_area ? (stroke){.tint = GREY, .width = 0.5} : shape->style.line);
}

talik_status drawing_paint(canvas *page, const void *subject, box *area) {
  const drawing *sheet = subject;
  const frame axes = frame_to_scale(page, sheet->window, area);
  legend key = {0};
  frame_clip(page, &axes);
  for (int i = 0; i < sheet->count; i++) {
    draw_shape(page, &axes, &sheet->shapes[i]);
    TRY(legend_add(page->memory, &key, sheet->shapes[i].style));
  }
  cairo_restore(page->pen);
  frame_draw_axes(page, &axes);
  area->height +=
      legend_draw(page, &key, (box){area->left, area->top + area->height, area->width, 0});
  return TALIK_OK;
}
