#include "command/figures/depth_time.h"

#include "command/draw/colour_scale.h"
#include "ground/material/thermal_soil.h"

#include <math.h>

enum { COLUMNS = 1400, ROWS = 400, HEIGHT = 150 };

static colour_scale scale_of(const depth_time *picture) {
  const probe_data *hole = &picture->hole;
  double low = picture->freezing_point, high = low;
  for (int i = 0; i < picture->time.count * hole->depth_count; i++) {
    low = fmin(low, hole->temperatures[i]);
    high = fmax(high, hole->temperatures[i]);
  }
  const bool is_given = picture->low < picture->high;
  colour_scale scale = {
      {is_given ? picture->low : low, is_given ? picture->high : high, .label = "Temperature (°C)"},
      .is_cut_low = is_given && low < picture->low,
      .is_cut_high = is_given && high > picture->high};
  if (!is_given)
    ruler_round(&scale.range);
  colour_scale_diverging(&scale, picture->freezing_point);
  return scale;
}

static void sample_column(const depth_time *picture, double time, int *step, double values[ROWS]) {
  const probe_data *hole = &picture->hole;
  const double *times = picture->time.times;
  while (*step + 1 < picture->time.count && times[*step] < time)
    ++*step;
  const int before = *step - (*step > 0), count = hole->depth_count;
  const double late =
      *step > before ? fmax(0, fmin(1, (time - times[before]) / (times[*step] - times[before])))
                     : 0;
  for (int row = 0; row < ROWS; row++) {
    const double place = (row + 0.5) / ROWS * (count - 1), low = place - floor(place);
    const double *early = hole->temperatures + before * count + (int)place,
                 *later = hole->temperatures + *step * count + (int)place;
    const int next = count > 1;
    values[row] = (1 - late) * ((1 - low) * early[0] + low * early[next]) +
                  late * ((1 - low) * later[0] + low * later[next]);
  }
}

/* The freezing point's isotherm is inked in. */
static void fill_pixels(const depth_time *picture, const colour_scale *scale, ruler x,
                        uint32_t *pixels, int stride) {
  const uint32_t ink = 0xff1a1a1f;
  const double front = picture->freezing_point - FREEZING_INTERVAL / 2;
  double values[2][ROWS];
  int step = 0;
  for (int column = 0; column < COLUMNS; column++) {
    double *here = values[column % 2];
    const double *left = column ? values[1 - column % 2] : here;
    sample_column(picture, x.low + (column + 0.5) / COLUMNS * (x.high - x.low), &step, here);
    for (int row = 0; row < ROWS; row++) {
      const double above = here[row - (row > 0)];
      const bool is_front =
          (here[row] >= front ? above < front || left[row] < front
                              : here[row] < front && (above >= front || left[row] >= front));
      pixels[row * stride + column] = is_front ? ink : colour_scale_pixel(scale, here[row]);
    }
  }
}

talik_status depth_time_paint(canvas *page, const void *subject, box *area) {
  const depth_time *picture = subject;
  const probe_data *hole = &picture->hole;
  const colour_scale scale = scale_of(picture);
  ruler x = picture->time.axis;
  x.low = picture->time.times[0];
  x.high = picture->time.count > 1 ? picture->time.times[picture->time.count - 1] : x.low + 1;
  const ruler y = {0, hole->depths[hole->depth_count - 1],
                   text_format(page->memory, "%s: depth (m)", hole->name), .is_reversed = true};
  const frame axes = frame_for_chart(page, x, y, HEIGHT, area);
  if (!page->is_measuring) {
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, COLUMNS, ROWS);
    uint32_t *pixels = (void *)cairo_image_surface_get_data(image);
    if (pixels)
      fill_pixels(picture, &scale, x, pixels,
                  cairo_image_surface_get_stride(image) / (int)sizeof *pixels);
    cairo_surface_mark_dirty(image);
    cairo_save(page->pen);
    cairo_translate(page->pen, axes.inside.left, axes.inside.top);
    cairo_scale(page->pen, axes.inside.width / COLUMNS, axes.inside.height / ROWS);
    cairo_set_source_surface(page->pen, image, 0, 0);
    cairo_paint(page->pen);
    cairo_restore(page->pen);
    cairo_surface_destroy(image);
  }
  frame_draw_axes(page, &axes);
  area->height +=
      colour_scale_draw(page, &scale, (box){area->left, area->top + area->height, area->width, 0});
  return TALIK_OK;
}
