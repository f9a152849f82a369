/* From values to colours, and the bar that explains it. */
#pragma once

#include "command/draw/frame.h"

typedef struct {
  ruler range;
  double band;                  /* the step between contours; 0 for smooth shading */
  bool is_cut_low, is_cut_high; /* there are values beyond that end */
  uint32_t pixels[RAMP_STEPS];
} colour_scale;

/* Fills the colours for the range, from light at its low end to dark. */
void colour_scale_sequential(colour_scale *scale, ramp kind);
/* Spends more of the colours on the high end: a share s of the range gets that of s^power. */
void colour_scale_favour_high(colour_scale *scale, double power);
/* Light at `pivot`, blue below it and red above, at the same rate on both sides. */
void colour_scale_diverging(colour_scale *scale, double pivot);

/* As cairo stores an opaque pixel; transparent for NaN. */
uint32_t colour_scale_pixel(const colour_scale *scale, double value);

/* Returns the height taken. */
double colour_scale_draw(canvas *page, const colour_scale *scale, box area);
