#include "ground/geometry/curves.h"

#include "base/angles.h"

#include <math.h>

/* Chords of this angle lie within a thousandth of the radius of their arc. */
static const double chord_angle = 5 * RADIANS_PER_DEGREE;

/* A spline's chords lie within this share of its size. */
static const double spline_sag_share = 2e-4;

talik_status curve_add_point(arena *memory, space_line *line, space_point at) {
  if (line->count >= MOST_CURVE_POINTS)
    return TALIK_BAD_INPUT;
  APPEND(memory, line->points, line->count, at);
  return TALIK_OK;
}

talik_status curve_add_arc(arena *memory, space_line *line, space_point centre, space_point u,
                           space_point v, double from, double sweep) {
  /* Rounding must not cut two copies of one arc in different ways. */
  const int chords = (int)fmax(1, ceil(fabs(sweep) / chord_angle - 1e-6));
  line->sag =
      fmax(line->sag, fmax(space_length(u), space_length(v)) * (1 - cos(sweep / chords / 2)));
  for (int i = 0; i <= chords; i++) {
    const double t = from + sweep * i / chords;
    TRY(curve_add_point(memory, line, space_add(space_add(centre, cos(t), u), sin(t), v)));
  }
  return TALIK_OK;
}

talik_status curve_add_bulge(arena *memory, space_line *line, space_point a, space_point b,
                             double bulge) {
  if (fabs(bulge) < 1e-9)
    return curve_add_point(memory, line, a);
  const double offset = (1 / bulge - bulge) / 4; /* of the centre, in chords to the left */
  const space_point centre = {(a.x + b.x) / 2 - offset * (b.y - a.y),
                              (a.y + b.y) / 2 + offset * (b.x - a.x), a.z};
  const space_point u = space_add(a, -1, centre);
  const int first = line->count;
  TRY(curve_add_arc(memory, line, centre, u, (space_point){-u.y, u.x, 0}, 0, 4 * atan(bulge)));
  line->points[first] = a;
  line->count--;
  return TALIK_OK;
}

/* De Boor's recursion in homogeneous coordinates, for t between the knots `span` and `span + 1`. */
static space_point spline_at(const spline *curve, int span, double t) {
  space_point points[HIGHEST_SPLINE_DEGREE + 1] = {0};
  double weights[HIGHEST_SPLINE_DEGREE + 1] = {0};
  const int p = curve->degree, first = span - p;
  for (int j = 0; j <= p; j++) {
    weights[j] = curve->weights ? curve->weights[first + j] : 1;
    points[j] = space_scaled(weights[j], curve->controls[first + j]);
  }
  for (int r = 1; r <= p; r++)
    for (int j = p; j >= r; j--) {
      const double low = curve->knots[first + j], high = curve->knots[span + j + 1 - r];
      const double share = (t - low) / (high - low);
      points[j] = space_add(space_scaled(1 - share, points[j - 1]), share, points[j]);
      weights[j] = (1 - share) * weights[j - 1] + share * weights[j];
    }
  return space_scaled(1 / weights[p], points[p]);
}

static double chord_distance(space_point a, space_point b, space_point at) {
  const space_point chord = space_add(b, -1, a), arm = space_add(at, -1, a);
  const double length = space_length(chord);
  return length > 0 ? space_length(space_cross(chord, arm)) / length : space_length(arm);
}

/* Halves a stretch of a span until its quarter points lie within `sag` of its chord. */
static talik_status add_stretch(arena *memory, space_line *line, const spline *curve, int span,
                                double from, double to, double sag, int halvings) {
  const space_point a = line->points[line->count - 1], b = spline_at(curve, span, to);
  bool is_bent = false;
  for (int k = 1; k < 4 && halvings > 0 && !is_bent; k++)
    is_bent = chord_distance(a, b, spline_at(curve, span, from + k * (to - from) / 4)) > sag;
  if (!is_bent)
    return curve_add_point(memory, line, b);
  TRY(add_stretch(memory, line, curve, span, from, (from + to) / 2, sag, halvings - 1));
  return add_stretch(memory, line, curve, span, (from + to) / 2, to, sag, halvings - 1);
}

talik_status curve_add_spline(arena *memory, space_line *line, const spline *curve) {
  enum { MOST_HALVINGS = 10 };
  const int first = line->count;
  const space_point *controls = curve->controls;
  space_point low = controls[0], high = low;
  for (const space_point *at = controls; at < controls + curve->count; at++) {
    low = (space_point){fmin(low.x, at->x), fmin(low.y, at->y), fmin(low.z, at->z)};
    high = (space_point){fmax(high.x, at->x), fmax(high.y, at->y), fmax(high.z, at->z)};
  }
  const double sag = spline_sag_share * space_length(space_add(high, -1, low));
  line->sag = fmax(line->sag, curve->degree > 1 ? sag : 0);
  for (int span = curve->degree; span < curve->count; span++) {
    const double from = curve->knots[span], to = curve->knots[span + 1];
    if (to > from && line->count == first)
      TRY(curve_add_point(memory, line, spline_at(curve, span, from)));
    if (to > from)
      TRY(add_stretch(memory, line, curve, span, from, to, sag, MOST_HALVINGS));
  }
  return TALIK_OK;
}

/* With the chords h and their directions d, continuous curvature asks of the slopes m that
 *   h₊ m₋ + 2 (h₋ + h₊) m + h₋ m₊ = 3 (h₊ d₋ + h₋ d₊),
 * and an end without curvature that 2 m + m' = 3 d. Each sweep at least halves the error, whether
 * or not the chords close. */
static void find_slopes(int chords, const double *h, const space_point *d, bool is_closed,
                        const space_point tangents[2], space_point *m) {
  enum { SWEEPS = 56 };
  for (int sweep = 0; sweep < SWEEPS; sweep++) {
    for (int i = !is_closed; i < chords; i++) {
      const int before = (i + chords - 1) % chords;
      const double share = h[i] / (h[i] + h[before]);
      m[i] =
          space_add(space_scaled(share / 2, space_add(space_scaled(3, d[before]), -1, m[before])),
                    (1 - share) / 2, space_add(space_scaled(3, d[i]), -1, m[i + 1]));
    }
    for (int end = 0; end < 2 && !is_closed; end++) {
      const double given = space_length(tangents[end]);
      m[end * chords] = given > 0 ? space_scaled(1 / given, tangents[end])
                                  : space_add(space_scaled(1.5, d[end * (chords - 1)]), -0.5,
                                              m[end ? chords - 1 : 1]);
    }
    if (is_closed)
      m[chords] = m[0];
  }
}

talik_status curve_add_fitted(arena *memory, space_line *line, const space_line *through,
                              bool is_closed, const space_point tangents[2]) {
  space_point *controls, *directions, *slopes;
  double *lengths, *knots;
  int chords = 0;
  NEW(memory, controls, 3 * through->count + 1);
  NEW(memory, knots, 3 * through->count + 5);
  NEW(memory, directions, through->count);
  NEW(memory, lengths, through->count);
  NEW(memory, slopes, through->count + 1);
  controls[0] = through->points[0];
  for (int i = 1; i < through->count + is_closed; i++) {
    const space_point next = through->points[i % through->count];
    const space_point chord = space_add(next, -1, controls[3 * chords]);
    if (space_length(chord) == 0)
      continue;
    lengths[chords] = space_length(chord);
    directions[chords] = space_scaled(1 / lengths[chords], chord);
    controls[3 * ++chords] = next;
  }
  if (chords == 0)
    return curve_add_point(memory, line, controls[0]);
  find_slopes(chords, lengths, directions, is_closed, tangents, slopes);
  /* Bézier's form of each piece, which has triple knots. */
  for (int i = 0; i < chords; i++) {
    controls[3 * i + 1] = space_add(controls[3 * i], lengths[i] / 3, slopes[i]);
    controls[3 * i + 2] = space_add(controls[3 * i + 3], -lengths[i] / 3, slopes[i + 1]);
    for (int k = 0; k < 4; k++)
      knots[3 * i + 4 + k] = i + 1;
  }
  return curve_add_spline(memory, line, &(spline){3, 3 * chords + 1, controls, NULL, knots});
}
