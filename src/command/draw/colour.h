/* Colours, computed in Oklab, where equal distances look equally different. */
#pragma once

typedef struct {
  double red, green, blue; /* sRGB, 0 to 1 */
} colour;

#define INK ((colour){0.1, 0.1, 0.12})
#define GREY ((colour){0.45, 0.45, 0.48})
#define FAINT ((colour){0.89, 0.89, 0.9})
#define ALARM ((colour){0.65, 0.2, 0})
#define ICE ((colour){0.78, 0.89, 0.97})
#define PAPER ((colour){1, 1, 1})

/* Each runs from light to dark, so it survives printing in grey. */
typedef enum { RAMP_EMBER, RAMP_SEA, RAMP_COLD, RAMP_WARM } ramp;
enum { RAMP_STEPS = 256 };

/* Steps of equal length in Oklab. */
void ramp_colours(ramp kind, colour steps[RAMP_STEPS]);

/* Colours that are easy to tell apart: strong ones for lines, pale ones for areas. No area is
 * blue, which is kept for water and ice. */
colour line_colour(int index);
colour area_colour(int index);
