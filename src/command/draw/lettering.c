#include "command/draw/lettering.h"

#include "base/machine.h"

#include <pango/pangocairo.h>
#include <string.h>

static const double font_sizes[] = {
    [FONT_SMALL] = 7, [FONT_PLAIN] = 7.5, [FONT_WARNING] = 7, [FONT_BOLD] = 7.5, [FONT_TITLE] = 10};

/* Valid UTF-8 on one line, and no longer than could be shown. */
static char *printable(canvas *page, const char *text) {
  enum { LONGEST = 1200 };
  size_t length = strnlen(text, LONGEST);
  while (length > 0 && (text[length] & 0xC0) == 0x80)
    length--;
  text_buffer line = {.memory = page->memory};
  text_add(&line, "%s",
           text_valid(page->memory, text_format(page->memory, "%.*s", (int)length, text)));
  for (size_t i = 0; i < line.length; i++) {
    const unsigned char *at = (unsigned char *)&line.data[i];
    if (at[0] == 0xEF && at[1] == 0xBF && at[2] >= 0xBE)
      line.data[i + 2] = (char)0xBD; /* U+FFFE and U+FFFF are no characters */
    else if (at[0] < ' ')
      line.data[i] = ' ';
  }
  return line.data;
}

static void release_object(void *object) {
  g_object_unref(object);
}

static void release_font(void *description) {
  pango_font_description_free(description);
}

/* Text is laid out at this many times its size, since Pango measures in 1024ths of a point. */
static const double magnification = 16;

/* Without hinting, text has the same width at every resolution and in every format. */
talik_status canvas_open_lettering(canvas *page) {
  /* Pango starts threads, and ends the process if it cannot. */
  enum { ROOM_FOR_PANGO = 64 << 20 };
  if (!has_address_room(ROOM_FOR_PANGO))
    return TALIK_OUT_OF_MEMORY;
  PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
  TRY(arena_own(page->memory, release_object, context));
  cairo_font_options_t *options = cairo_font_options_create();
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options(context, options);
  cairo_font_options_destroy(options);
  pango_context_set_round_glyph_positions(context, false);
  page->line = pango_layout_new(context);
  TRY(arena_own(page->memory, release_object, page->line));
  pango_layout_set_single_paragraph_mode(page->line, true);
  /* Ligatures would be lost to a search of the PDF. */
  PangoAttrList *attributes = pango_attr_list_new();
  pango_attr_list_insert(attributes, pango_attr_font_features_new("liga=0"));
  pango_layout_set_attributes(page->line, attributes);
  pango_attr_list_unref(attributes);
  page->typeface = pango_font_description_from_string("DejaVu Sans");
  return arena_own(page->memory, release_font, page->typeface);
}

/* Pango takes the letters that DejaVu lacks from any installed font that has them. */
static PangoLayout *laid_out(canvas *page, font face, const char *text) {
  const char *line = printable(page, text);
  pango_font_description_set_weight(page->typeface,
                                    face >= FONT_BOLD ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
  pango_font_description_set_absolute_size(page->typeface,
                                           font_sizes[face] * magnification * PANGO_SCALE);
  pango_layout_set_font_description(page->line, page->typeface);
  pango_layout_set_text(page->line, line ? line : "", -1);
  return page->line;
}

double canvas_text_width(canvas *page, font face, const char *text) {
  int width;
  pango_layout_get_size(laid_out(page, face, text), &width, NULL);
  return width / (magnification * PANGO_SCALE);
}

/* The bytes of as many whole characters as fit. */
static int fitting_length(canvas *page, font face, const char *text, double width) {
  int fits = 0, too_long = (int)strlen(text);
  if (canvas_text_width(page, face, text) <= width)
    return too_long;
  for (;;) {
    int middle = (fits + too_long + 1) / 2;
    while (middle > fits && (text[middle] & 0xC0) == 0x80)
      middle--;
    if (middle == fits)
      for (middle++; (text[middle] & 0xC0) == 0x80;)
        middle++;
    if (middle >= too_long)
      return fits;
    if (canvas_text_width(page, face, text_format(page->memory, "%.*s", middle, text)) <= width)
      fits = middle;
    else
      too_long = middle;
  }
}

const char *canvas_fitted(canvas *page, font face, const char *text, double width) {
  if (canvas_text_width(page, face, text) <= width)
    return text;
  const int length = fitting_length(page, face, text, width - canvas_text_width(page, face, "…"));
  return text_format(page->memory, "%.*s…", length, text);
}

void canvas_text(canvas *page, font face, const char *text, point at, double anchor) {
  const double width = canvas_text_width(page, face, text);
  if (page->is_measuring)
    return;
  const colour tint = face == FONT_WARNING ? ALARM : INK;
  cairo_set_source_rgb(page->pen, tint.red, tint.green, tint.blue);
  cairo_move_to(page->pen, at.x - anchor * width, at.y + 0.36 * font_sizes[face]);
  cairo_save(page->pen);
  cairo_scale(page->pen, 1 / magnification, 1 / magnification);
  pango_cairo_show_layout_line(page->pen, pango_layout_get_line_readonly(page->line, 0));
  cairo_restore(page->pen);
  cairo_new_path(page->pen);
}

double canvas_paragraph(canvas *page, font face, const char *text, box area) {
  enum { MOST_LINES = 4 };
  const double leading = 1.4 * font_sizes[face];
  int lines = 0;
  for (text = text ? printable(page, text) : NULL; text && *text && lines < MOST_LINES; lines++) {
    int length = fitting_length(page, face, text, area.width);
    const char *space = text[length] ? memrchr(text, ' ', (size_t)length + 1) : NULL;
    length = space && space > text ? (int)(space - text) : length;
    canvas_text(page, face,
                lines == MOST_LINES - 1 ? canvas_fitted(page, face, text, area.width)
                                        : text_format(page->memory, "%.*s", length, text),
                (point){area.left, area.top + (lines + 0.5) * leading}, 0);
    text += (size_t)length + strspn(text + length, " ");
  }
  return lines * leading;
}
