#include "command/draw/frame.h"

enum { SAMPLE_WIDTH = 16, LABEL_GAP = 4, ENTRY_GAP = 12, ROW_HEIGHT = 11, SIDE_MARGIN = 8 };

talik_status legend_add(arena *memory, legend *key, legend_entry entry) {
  for (int i = 0; i < key->count; i++)
    if (text_equal(key->entries[i].label, entry.label))
      return TALIK_OK;
  if (entry.label && *entry.label)
    APPEND(memory, key->entries, key->count, entry);
  return TALIK_OK;
}

static const char *label_of(canvas *page, const legend_entry *entry, box area) {
  return canvas_fitted(page, FONT_SMALL, entry->label, area.width - SAMPLE_WIDTH - LABEL_GAP);
}

static double width_of(canvas *page, const legend_entry *entry, box area) {
  return SAMPLE_WIDTH + LABEL_GAP +
         canvas_text_width(page, FONT_SMALL, label_of(page, entry, area));
}

static void draw_sample(canvas *page, const legend_entry *entry, point at) {
  const point end = {at.x + SAMPLE_WIDTH, at.y};
  if (entry->is_area) {
    cairo_rectangle(page->pen, at.x + 3, at.y - 3.5, SAMPLE_WIDTH - 3, 7);
    canvas_colour(page, entry->line.tint);
    cairo_fill_preserve(page->pen);
    canvas_stroke(page, (stroke){.tint = GREY, .width = 0.4});
  } else if (entry->is_bar) {
    canvas_bar(page, (point){end.x - 5, at.y - 3}, (point){end.x - 5, at.y + 3}, true, entry->line);
  } else if (entry->line.width > 0) {
    (entry->is_arrow ? canvas_arrow : canvas_line)(page, at, end, entry->line);
  }
  canvas_mark(page, entry->shape,
              (point){at.x + SAMPLE_WIDTH * (entry->line.width > 0 ? 0.5 : 0.8), at.y}, 2.2,
              entry->line.tint);
}

double legend_draw(canvas *page, const legend *key, box area) {
  double height = 0;
  area.left += SIDE_MARGIN;
  area.width -= 2 * SIDE_MARGIN;
  for (int first = 0, end; first < key->count; first = end) {
    double width = width_of(page, &key->entries[first], area);
    for (end = first + 1; end < key->count; end++) {
      const double wider = width + ENTRY_GAP + width_of(page, &key->entries[end], area);
      if (wider > area.width)
        break;
      width = wider;
    }
    point at = {area.left + (area.width - width) / 2, area.top + height + ROW_HEIGHT / 2.0};
    for (int i = first; i < end; i++) {
      draw_sample(page, &key->entries[i], at);
      canvas_text(page, FONT_SMALL, label_of(page, &key->entries[i], area),
                  (point){at.x + SAMPLE_WIDTH + LABEL_GAP, at.y}, 0);
      at.x += width_of(page, &key->entries[i], area) + ENTRY_GAP;
    }
    height += ROW_HEIGHT;
  }
  return height;
}
