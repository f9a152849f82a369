#include "command/draw/canvas.h"

#include "input/formats/result.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <math.h>
#include <string.h>

static cairo_status_t collect(void *bytes, const unsigned char *data, unsigned length) {
  text_add_bytes(bytes, (const char *)data, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *open_surface(const canvas *page, image_settings settings, double height,
                                     text_buffer *bytes) {
  if (settings.format == FORMAT_PNG)
    return cairo_image_surface_create(CAIRO_FORMAT_RGB24, settings.pixels,
                                      (int)ceil(height * page->resolution));
  if (settings.format == FORMAT_SVG)
    return cairo_svg_surface_create_for_stream(collect, bytes, PAGE_WIDTH, ceil(height));
  cairo_surface_t *pdf =
      cairo_pdf_surface_create_for_stream(collect, bytes, PAGE_WIDTH, ceil(height));
  cairo_pdf_surface_set_metadata(pdf, CAIRO_PDF_METADATA_TITLE, settings.title);
  return pdf;
}

static talik_status paint_on(canvas *page, cairo_surface_t *surface, painter paint,
                             const void *subject, box *area, cairo_status_t *state) {
  page->pen = cairo_create(surface);
  if (cairo_surface_get_type(surface) == CAIRO_SURFACE_TYPE_IMAGE)
    cairo_scale(page->pen, page->resolution, page->resolution);
  cairo_set_line_join(page->pen, CAIRO_LINE_JOIN_ROUND);
  canvas_colour(page, PAPER);
  cairo_paint(page->pen);
  const talik_status status = paint(page, subject, area);
  *state = cairo_status(page->pen);
  cairo_destroy(page->pen);
  return status;
}

/* Cairo draws letters as outlines, so the title is added as text for search and screen readers. */
static void add_svg_title(text_buffer *svg, const char *title) {
  const char *start = text_of(svg), *root = strstr(start, "<svg");
  const char *end = root ? strchr(root, '>') : NULL;
  if (!end)
    return;
  *svg = (text_buffer){.memory = svg->memory};
  text_add(svg, "%.*s>\n<title>", (int)(end - start), start);
  markup_add_text(svg, title);
  text_add(svg, "</title>%s", end + 1);
}

talik_status canvas_render(arena *memory, painter paint, const void *subject,
                           image_settings settings, text_buffer *bytes, talik_error *error) {
  canvas page = {.resolution = (double)settings.pixels / PAGE_WIDTH, .is_measuring = true};
  box area = {.width = PAGE_WIDTH};
  cairo_status_t state;
  *bytes = (text_buffer){.memory = memory};
  settings.title = text_valid(memory, settings.title);
  NEW_ARENA(memory, page.memory);
  TRY(canvas_open_lettering(&page));
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 1, 1);
  talik_status status = paint_on(&page, surface, paint, subject, &area, &state);
  cairo_surface_destroy(surface);
  TRY(status);
  page.is_measuring = false;
  surface = open_surface(&page, settings, area.height, bytes);
  status = paint_on(&page, surface, paint, subject, &area, &state);
  if (settings.format == FORMAT_PNG && !state)
    state = cairo_surface_write_to_png_stream(surface, collect, bytes);
  cairo_surface_finish(surface);
  state = state ? state : cairo_surface_status(surface);
  cairo_surface_destroy(surface);
  arena_free(page.memory);
  TRY(status);
  if (state == CAIRO_STATUS_INVALID_SIZE)
    return FAIL_INPUT(error, "the figure is too tall. Lower --width, or draw fewer panels");
  if (state)
    return FAIL_SYSTEM(error, "cairo could not draw the figure: %s. Check memory and fonts",
                       cairo_status_to_string(state));
  if (settings.format == FORMAT_SVG)
    add_svg_title(bytes, settings.title);
  return TALIK_OK;
}

void canvas_colour(canvas *page, colour tint) {
  cairo_set_source_rgb(page->pen, tint.red, tint.green, tint.blue);
}

void canvas_stroke(canvas *page, stroke style) {
  const double dashes[] = {3 * style.width + 0.5, 2.5 * style.width + 0.5};
  cairo_save(page->pen);
  cairo_set_line_cap(page->pen, CAIRO_LINE_CAP_ROUND);
  cairo_set_dash(page->pen, dashes, style.is_dashed ? 2 : 0, 0);
  if (style.is_cased) {
    canvas_colour(page, PAPER);
    cairo_set_line_width(page->pen, 1.6 * style.width + 0.2);
    cairo_stroke_preserve(page->pen);
  }
  canvas_colour(page, style.tint);
  cairo_set_line_width(page->pen, style.width);
  cairo_stroke(page->pen);
  cairo_restore(page->pen);
}

void canvas_line(canvas *page, point from, point to, stroke style) {
  cairo_move_to(page->pen, from.x, from.y);
  cairo_line_to(page->pen, to.x, to.y);
  canvas_stroke(page, style);
}

void canvas_arrow(canvas *page, point from, point to, stroke style) {
  const double length = hypot(to.x - from.x, to.y - from.y);
  if (!(length > 0))
    return;
  const double head = fmin(0.4, 5.5 * style.width / length);
  const double dx = head * (from.x - to.x), dy = head * (from.y - to.y);
  cairo_move_to(page->pen, to.x + dx - 0.4 * dy, to.y + dy + 0.4 * dx);
  cairo_line_to(page->pen, to.x, to.y);
  cairo_line_to(page->pen, to.x + dx + 0.4 * dy, to.y + dy - 0.4 * dx);
  canvas_line(page, from, to, style);
}

void canvas_bar(canvas *page, point from, point to, bool is_upright, stroke style) {
  const double reach = 4;
  const point cap = {is_upright ? reach : 0, is_upright ? 0 : reach}, ends[] = {from, to};
  canvas_line(page, from, to, style);
  for (int k = 0; k < 2; k++)
    canvas_line(page, (point){ends[k].x - cap.x, ends[k].y - cap.y},
                (point){ends[k].x + cap.x, ends[k].y + cap.y}, style);
}

void canvas_mark(canvas *page, mark shape, point at, double radius, colour tint) {
  static const struct {
    int corners;
    double first_angle, size;
  } shapes[] = {[MARK_CIRCLE] = {24, 0, 1},
                [MARK_SQUARE] = {4, M_PI / 4, 1.25},
                [MARK_UP] = {3, -M_PI / 2, 1.35},
                [MARK_DIAMOND] = {4, 0, 1.3},
                [MARK_DOWN] = {3, M_PI / 2, 1.35}};
  for (int k = 0; k < shapes[shape].corners; k++) {
    const double angle = shapes[shape].first_angle + 2 * M_PI * k / shapes[shape].corners;
    const double reach = radius * shapes[shape].size;
    cairo_line_to(page->pen, at.x + reach * cos(angle), at.y + reach * sin(angle));
  }
  canvas_colour(page, tint);
  cairo_fill(page->pen);
}
