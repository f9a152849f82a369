#include "ground/material/enclosure.h"

#include <stddef.h>

/* A piece of a curve is bounded from so many chords. */
enum { CHORDS = 8 };

static double least(const double values[3]) {
  return fmin(values[0], fmin(values[1], values[2]));
}

static double greatest(const double values[3]) {
  return fmax(values[0], fmax(values[1], values[2]));
}

/* A linear bound gives way to the constant one where that is closer on the whole. */
static enclosure tightened(enclosure a) {
  const double below = (a.below[0] + a.below[1] + a.below[2]) / 3;
  const double above = (a.above[0] + a.above[1] + a.above[2]) / 3;
  for (int c = 0; c < 3; c++) {
    a.below[c] = isfinite(below) && below >= a.low ? a.below[c] : a.low;
    a.above[c] = isfinite(above) && above <= a.high ? a.above[c] : a.high;
  }
  a.low = fmax(a.low, least(a.below));
  a.high = fmax(a.low, fmin(a.high, greatest(a.above)));
  return a;
}

enclosure enclosure_linear(const double corners[3]) {
  return (enclosure){{corners[0], corners[1], corners[2]},
                     {corners[0], corners[1], corners[2]},
                     least(corners),
                     greatest(corners)};
}

enclosure enclosure_within(enclosure a, double low, double high) {
  if (!(a.low <= high && a.high >= low))
    return enclosure_constant(NAN);
  a.low = fmax(a.low, low);
  a.high = fmin(a.high, high);
  return a;
}

enclosure enclosure_hull(enclosure a, enclosure b) {
  for (int c = 0; c < 3; c++) {
    a.below[c] = fmin(a.below[c], b.below[c]);
    a.above[c] = fmax(a.above[c], b.above[c]);
  }
  a.low = fmin(a.low, b.low);
  a.high = fmax(a.high, b.high);
  return tightened(a);
}

/* An infinite end stands for finite values without limit, which 0 does cancel. */
static double times(double a, double b) {
  return (a == 0 && isinf(b)) || (b == 0 && isinf(a)) ? 0 : a * b;
}

enclosure enclosure_affine(enclosure a, double factor, double offset) {
  const bool keeps_order = factor >= 0;
  enclosure found = {.low = times(factor, keeps_order ? a.low : a.high) + offset,
                     .high = times(factor, keeps_order ? a.high : a.low) + offset};
  for (int c = 0; c < 3; c++) {
    found.below[c] = times(factor, keeps_order ? a.below[c] : a.above[c]) + offset;
    found.above[c] = times(factor, keeps_order ? a.above[c] : a.below[c]) + offset;
  }
  return found;
}

enclosure enclosure_sum(enclosure a, enclosure b) {
  if (enclosure_is_empty(a) || enclosure_is_empty(b))
    return enclosure_constant(NAN);
  for (int c = 0; c < 3; c++) {
    a.below[c] += b.below[c];
    a.above[c] += b.above[c];
  }
  a.low = fmax(a.low + b.low, -INFINITY);
  a.high = fmin(a.high + b.high, INFINITY);
  return tightened(a);
}

enclosure enclosure_difference(enclosure a, enclosure b) {
  return enclosure_sum(a, enclosure_affine(b, -1, 0));
}

/* McCormick (1976): (a − a_low)(b − b_low) ≥ 0, and (a_high − a)(b − b_low) ≥ 0. */
enclosure enclosure_product(enclosure a, enclosure b) {
  if (enclosure_is_empty(a) || enclosure_is_empty(b))
    return enclosure_constant(NAN);
  const double ends[] = {times(a.low, b.low), times(a.low, b.high), times(a.high, b.low),
                         times(a.high, b.high)};
  const enclosure rise = enclosure_affine(b, 1, -b.low), base = enclosure_affine(a, b.low, 0);
  const enclosure under = enclosure_affine(rise, a.low, 0),
                  over = enclosure_affine(rise, a.high, 0);
  enclosure found = {.low = fmin(least(ends), ends[3]), .high = fmax(greatest(ends), ends[3])};
  for (int c = 0; c < 3; c++) {
    found.below[c] = base.below[c] + under.below[c];
    found.above[c] = base.above[c] + over.above[c];
  }
  return tightened(found);
}

enclosure enclosure_quotient(enclosure a, enclosure b) {
  return enclosure_product(enclosure_power(b, -1), a);
}

static double power_at(const void *exponent, double x) {
  return pow(x, *(const double *)exponent);
}

enclosure enclosure_power(enclosure a, double exponent) {
  if (exponent != rint(exponent))
    a = enclosure_within(a, 0, INFINITY);
  if (exponent < 0 && a.low < 0 && a.high >= 0)
    return enclosure_between(-INFINITY, INFINITY);
  a.low += 0.0; /* −0 would give a pole the wrong sign */
  return enclosure_through((piecewise_curve){power_at, NULL, &exponent, false}, a);
}

/* The larger of two lies above any mean of them. The weights follow their ranges. */
enclosure enclosure_max(enclosure a, enclosure b) {
  const enclosure lead = enclosure_difference(a, b);
  if (enclosure_is_empty(lead))
    return lead;
  if (lead.low >= 0 || lead.high <= 0) {
    enclosure larger = lead.low >= 0 ? a : b;
    larger.low = fmax(a.low, b.low);
    return larger;
  }
  const double weight = lead.high / (lead.high - lead.low);
  enclosure found = {.low = fmax(a.low, b.low), .high = fmax(a.high, b.high)};
  for (int c = 0; c < 3; c++) {
    found.below[c] = weight * a.below[c] + (1 - weight) * b.below[c];
    found.above[c] = fmax(a.above[c], b.above[c]);
  }
  return tightened(found);
}

enclosure enclosure_min(enclosure a, enclosure b) {
  return enclosure_affine(enclosure_max(enclosure_affine(a, -1, 0), enclosure_affine(b, -1, 0)), -1,
                          0);
}

/* A curve's chord, and how far the curve lies off it. */
typedef struct {
  piecewise_curve function;
  double from, start, slope;
  double under, over;
} chord;

static double offset_at(const chord *line, double x) {
  return line->function.at(line->function.context, x) - line->start -
         line->slope * (x - line->from);
}

static void allow_offset(chord *line, double offset) {
  line->under = fmin(line->under, offset);
  line->over = fmax(line->over, offset);
}

/* Between two samples, a convex or concave piece lies between their chord and the continuation of
 * the chord beside it. */
static void allow_piece(chord *line, double from, double to) {
  double offsets[CHORDS + 1];
  allow_offset(line, offsets[CHORDS] = offset_at(line, to));
  if (line->function.is_polygon)
    return;
  for (int i = 0; i < CHORDS; i++)
    allow_offset(line, offsets[i] = offset_at(line, from + (to - from) * i / CHORDS));
  allow_offset(line, 2 * offsets[1] - offsets[2]);
  for (int i = 1; i < CHORDS; i++)
    allow_offset(line, 2 * offsets[i] - offsets[i - 1]);
}

static double break_after(piecewise_curve function, double x) {
  if (function.next_break)
    return function.next_break(function.context, x);
  return x < 0 ? 0 : INFINITY;
}

enclosure enclosure_through(piecewise_curve function, enclosure a) {
  if (enclosure_is_empty(a))
    return a;
  const double start = function.at(function.context, a.low);
  if (a.low == a.high)
    return enclosure_constant(start);
  const double end = function.at(function.context, a.high);
  chord line = {function, a.low, start, (end - start) / (a.high - a.low), 0, 0};
  double low = start, high = start, from = a.low;
  bool is_finite = isfinite(line.slope) && isfinite(a.high - a.low);
  while (from < a.high) {
    const double to = fmin(break_after(function, from), a.high);
    const double value = to == a.high ? end : function.at(function.context, to);
    if (isnan(value) || isnan(start) || !(to > from))
      return enclosure_between(-INFINITY, INFINITY);
    low = fmin(low, value);
    high = fmax(high, value);
    is_finite = is_finite && isfinite(value);
    if (is_finite)
      allow_piece(&line, from, to);
    from = to;
  }
  if (!is_finite)
    return enclosure_between(low, high);
  enclosure found = enclosure_affine(enclosure_affine(a, 1, -a.low), line.slope, start);
  for (int c = 0; c < 3; c++) {
    found.below[c] += line.under;
    found.above[c] += line.over;
  }
  found.low = low;
  found.high = high;
  return tightened(found);
}
