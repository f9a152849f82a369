#include "command/draw/colour.h"

#include "base/error.h"

#include <math.h>

typedef struct {
  double lightness, a, b;
} oklab;

/* Ottosson's definition: through cone responses to linear sRGB. Returns whether it is in gamut. */
static bool to_linear(oklab from, double rgb[3]) {
  const double l = from.lightness + 0.3963377774 * from.a + 0.2158037573 * from.b;
  const double m = from.lightness - 0.1055613458 * from.a - 0.0638541728 * from.b;
  const double s = from.lightness - 0.0894841775 * from.a - 1.2914855480 * from.b;
  const double L = l * l * l, M = m * m * m, S = s * s * s;
  rgb[0] = 4.0767416621 * L - 3.3077115913 * M + 0.2309699292 * S;
  rgb[1] = -1.2684380046 * L + 2.6097574011 * M - 0.3413193965 * S;
  rgb[2] = -0.0041960863 * L - 0.7034186147 * M + 1.7076147010 * S;
  return fmin(rgb[0], fmin(rgb[1], rgb[2])) >= 0 && fmax(rgb[0], fmax(rgb[1], rgb[2])) <= 1;
}

/* Gives up chroma, never lightness, until a screen can show the colour. */
static oklab from_polar(double lightness, double chroma, double degrees) {
  oklab found = {lightness, chroma * cos(degrees * M_PI / 180), chroma * sin(degrees * M_PI / 180)};
  double rgb[3];
  for (int i = 0; i < 500 && !to_linear(found, rgb); i++)
    found = (oklab){lightness, 0.99 * found.a, 0.99 * found.b};
  return found;
}

static colour to_colour(oklab from) {
  double rgb[3];
  to_linear(from, rgb);
  for (int k = 0; k < 3; k++)
    rgb[k] = rgb[k] < 0.0031308 ? 12.92 * fmax(rgb[k], 0)
                                : 1.055 * pow(fmin(rgb[k], 1), 1 / 2.4) - 0.055;
  return (colour){rgb[0], rgb[1], rgb[2]};
}

/* A spiral: lightness falls and hue turns steadily, while chroma swells and fades. */
static oklab on_ramp(ramp kind, double t) {
  static const struct {
    double darkest, first_chroma, chroma, first_hue, last_hue;
  } ramps[] = {[RAMP_EMBER] = {0.27, 0.015, 0.16, 100, -55},
               [RAMP_SEA] = {0.42, 0.015, 0.10, 115, 275},
               [RAMP_COLD] = {0.42, 0, 0.125, 225, 262},
               [RAMP_WARM] = {0.42, 0, 0.15, 60, 22}};
  return from_polar(0.965 + t * (ramps[kind].darkest - 0.965),
                    ramps[kind].first_chroma + ramps[kind].chroma * sin(0.8 * M_PI * t),
                    ramps[kind].first_hue + t * (ramps[kind].last_hue - ramps[kind].first_hue));
}

void ramp_colours(ramp kind, colour steps[RAMP_STEPS]) {
  double length[RAMP_STEPS] = {0};
  oklab before = on_ramp(kind, 0);
  for (int i = 1; i < RAMP_STEPS; i++) {
    const oklab here = on_ramp(kind, i / (RAMP_STEPS - 1.0));
    length[i] = length[i - 1] + hypot(here.lightness - before.lightness,
                                      hypot(here.a - before.a, here.b - before.b));
    before = here;
  }
  for (int i = 0, k = 1; i < RAMP_STEPS; i++) {
    const double wanted = length[RAMP_STEPS - 1] * i / (RAMP_STEPS - 1);
    while (k < RAMP_STEPS - 1 && length[k] < wanted)
      k++;
    const double place = k - (length[k] - wanted) / (length[k] - length[k - 1]);
    steps[i] = to_colour(on_ramp(kind, place / (RAMP_STEPS - 1)));
  }
}

colour line_colour(int index) {
  static const double polar[][3] = {{0.48, 0.14, 255}, {0.62, 0.18, 38}, {0.60, 0.13, 160},
                                    {0.45, 0.16, 325}, {0.75, 0.15, 82}, {0.72, 0.11, 225},
                                    {0.30, 0.02, 60}};
  const double *chosen = polar[index % COUNT_OF(polar)];
  return to_colour(from_polar(chosen[0], chosen[1], chosen[2]));
}

colour area_colour(int index) {
  static const double polar[][3] = {{0.91, 0.050, 88},  {0.80, 0.045, 55}, {0.87, 0.050, 135},
                                    {0.82, 0.008, 90},  {0.88, 0.040, 15}, {0.78, 0.070, 105},
                                    {0.83, 0.040, 320}, {0.77, 0.045, 165}};
  const double *chosen = polar[index % COUNT_OF(polar)];
  const int round = index / COUNT_OF(polar) % 3;
  return to_colour(from_polar(chosen[0] - 0.08 * round, chosen[1], chosen[2]));
}
