#include "command/draw/colour_scale.h"

#include <math.h>

static uint32_t pixel_of(colour tint) {
  return 0xFF000000U | (uint32_t)lround(255 * tint.red) << 16 |
         (uint32_t)lround(255 * tint.green) << 8 | (uint32_t)lround(255 * tint.blue);
}

void colour_scale_sequential(colour_scale *scale, ramp kind) {
  colour steps[RAMP_STEPS];
  ramp_colours(kind, steps);
  for (int i = 0; i < RAMP_STEPS; i++)
    scale->pixels[i] = pixel_of(steps[i]);
}

void colour_scale_favour_high(colour_scale *scale, double power) {
  const double last = RAMP_STEPS - 1;
  for (int i = RAMP_STEPS - 1; i > 0; i--) /* downwards, since each takes from below itself */
    scale->pixels[i] = scale->pixels[lround(last * pow(i / last, power))];
}

void colour_scale_diverging(colour_scale *scale, double pivot) {
  colour steps[2][RAMP_STEPS];
  const double low = scale->range.low - pivot, high = scale->range.high - pivot;
  ramp_colours(RAMP_COLD, steps[0]);
  ramp_colours(RAMP_WARM, steps[1]);
  for (int i = 0; i < RAMP_STEPS; i++) {
    const double share = (low + (high - low) * i / (RAMP_STEPS - 1)) / fmax(-low, high);
    scale->pixels[i] = pixel_of(steps[share > 0][lround(fmin(1, fabs(share)) * (RAMP_STEPS - 1))]);
  }
}

uint32_t colour_scale_pixel(const colour_scale *scale, double value) {
  if (scale->band > 0)
    value = scale->band * (floor(value / scale->band) + 0.5);
  const double share = (value - scale->range.low) / (scale->range.high - scale->range.low);
  if (isnan(share))
    return 0;
  return scale->pixels[share <= 0 ? 0 : share >= 1 ? RAMP_STEPS - 1 : (int)(share * RAMP_STEPS)];
}

static void fill_with(canvas *page, uint32_t pixel) {
  canvas_colour(page, (colour){(pixel >> 16 & 255) / 255.0, (pixel >> 8 & 255) / 255.0,
                               (pixel & 255) / 255.0});
  cairo_fill(page->pen);
}

double colour_scale_draw(canvas *page, const colour_scale *scale, box area) {
  const double width = fmin(260, area.width - 50), tip = 7;
  const box bar = {area.left + (area.width - width) / 2, area.top + 2, width, 7};
  const double left = bar.left, right = left + width, bottom = bar.top + bar.height;
  const double low = scale->range.low, span = scale->range.high - low;
  const point outline[] = {{left, bar.top},
                           {right, bar.top},
                           {right + tip * scale->is_cut_high, bar.top + bar.height / 2},
                           {right, bottom},
                           {left, bottom},
                           {left - tip * scale->is_cut_low, bar.top + bar.height / 2}};
  cairo_save(page->pen);
  for (int k = 0; k < COUNT_OF(outline); k++)
    cairo_line_to(page->pen, outline[k].x, outline[k].y);
  cairo_close_path(page->pen);
  cairo_path_t *edge = cairo_copy_path(page->pen);
  cairo_clip(page->pen);
  /* Each strip runs on under the next, so that no viewer shows seams. */
  for (int i = 0; i < RAMP_STEPS; i++) {
    const double start = i ? left + width * i / RAMP_STEPS : left - tip;
    cairo_rectangle(page->pen, start, bar.top - 1, tip + 2, bar.height + 2);
    fill_with(page, colour_scale_pixel(scale, low + span * (i + 0.5) / RAMP_STEPS));
  }
  cairo_restore(page->pen);
  cairo_append_path(page->pen, edge);
  cairo_path_destroy(edge);
  canvas_stroke(page, (stroke){.tint = INK, .width = 0.5});
  draw_level_ruler(page, &scale->range, bar, area);
  return bottom + LEVEL_RULER_HEIGHT - area.top;
}
