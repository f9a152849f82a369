#include "ground/geometry/noise.h"

#include "base/median.h"

#include <math.h>

/* m. Bumps that are longer than a few of these are ground, not noise. */
static const double widest_block = 0.5;
/* m. No survey rounds its levels more coarsely. */
static const double coarsest_rounding = 0.1001;
/* The median of |z| for a standard normal z. */
static const double normal_median = 0.6745;

static point block_mean(const point *points, int size) {
  point sum = {0, 0};
  for (int i = 0; i < size; i++)
    sum = (point){sum.x + points[i].x, sum.y + points[i].y};
  return (point){sum.x / size, sum.y / size};
}

/* How far the middle of three blocks, `lag` points apart, stands above the chord of the outer two,
 * scaled to the deviation of one block's mean. */
static double bulge(const point *points, int size, int lag) {
  const point a = block_mean(points, size), b = block_mean(points + lag, size),
              c = block_mean(points + 2 * lag, size);
  const double t = c.x > a.x ? fmax(0, fmin(1, (b.x - a.x) / (c.x - a.x))) : 0.5;
  return (b.y - (1 - t) * a.y - t * c.y) / sqrt(1 + t * t + (1 - t) * (1 - t));
}

/* The difference of two bulges is free of the ground's slope and curvature, and a median passes
 * over its corners. */
static talik_status block_deviation(arena *scratch, const polyline *line, int size, int lag,
                                    double *deviation) {
  enum { MOST_SAMPLES = 4000 };
  const int starts = line->count - 6 * lag + 1;
  const int stride = (int)fmax(size, ceil((double)starts / MOST_SAMPLES));
  double *samples;
  int count = 0;
  NEW(scratch, samples, MOST_SAMPLES + 1);
  for (int i = 0; i < starts; i += stride)
    samples[count++] =
        fabs(bulge(line->points + i, size, lag) - bulge(line->points + i + 3 * lag, size, lag)) /
        M_SQRT2;
  *deviation = median(samples, count) / normal_median;
  return TALIK_OK;
}

/* The step to which levels were rounded, if that makes a staircase of a slope; else 0. */
static double rounding_of(const polyline *line) {
  enum { FEWEST_STAIRS = 10 };
  double step = INFINITY;
  int stairs = 0, treads = 0;
  for (int i = 1; i < line->count; i++) {
    const double rise = fabs(line->points[i].y - line->points[i - 1].y);
    step = rise > 0 ? fmin(step, rise) : step;
    treads += rise == 0;
  }
  for (int i = 1; i < line->count; i++)
    stairs += fabs(fabs(line->points[i].y - line->points[i - 1].y) - step) < 0.01 * step;
  return step < coarsest_rounding && fmin(stairs, treads) >= FEWEST_STAIRS ? step : 0;
}

talik_status noise_of(arena *scratch, const polyline *line, survey_noise *noise) {
  enum { FEWEST_POINTS = 20, FEWEST_BLOCKS = 100 };
  /* When the lag doubles, the bulges of noise level off, and those of rolling ground grow
   * eightfold. */
  const double steepest_growth = 2;
  *noise = (survey_noise){0};
  if (line->count < FEWEST_POINTS)
    return TALIK_OK;
  const double spacing = fabs(line->points[line->count - 1].x - line->points[0].x) / line->count;
  noise->deviation = noise->long_run = rounding_of(line) / 2;
  for (int size = 1;
       size == 1 || (size * spacing <= widest_block && size * FEWEST_BLOCKS <= line->count);
       size *= 2) {
    double deviation, farther = 0;
    TRY(block_deviation(scratch, line, 1, size, &deviation));
    if (size > 1)
      TRY(block_deviation(scratch, line, 1, 2 * size, &farther));
    if (farther > steepest_growth * deviation)
      continue;
    noise->deviation = fmax(noise->deviation, deviation);
    TRY(block_deviation(scratch, line, size, size, &deviation));
    noise->long_run = fmax(noise->long_run, deviation * sqrt(size));
  }
  return TALIK_OK;
}

/* On a slope or at a step, as many neighbours lie on one side of a point as on the other. A crest
 * whose flanks have the gradient s stands s/4 of the window's width above its median. */
static bool is_spike(const polyline *line, int i, int reach, double height) {
  const double steepest_flank = 1;
  const int first = (int)fmax(0, fmin(i - reach, line->count - 1 - 2 * reach));
  const point *window = line->points + first;
  const double width = window[2 * reach].x - window[0].x;
  const double margin = height + steepest_flank * width * (first == i - reach ? 0.25 : 1);
  int below = 0, above = 0;
  for (int k = 0; k <= 2 * reach; k++) {
    below += window[k].y < line->points[i].y - margin;
    above += window[k].y > line->points[i].y + margin;
  }
  return below > reach || above > reach;
}

talik_status remove_spikes(arena *scratch, polyline *line, double height, int *count) {
  enum { LEAST_REACH = 2, MOST_REACH = 10 };
  const double spacing = (line->points[line->count - 1].x - line->points[0].x) / line->count;
  const int reach = (int)fmax(LEAST_REACH, fmin(MOST_REACH, height / spacing));
  polyline kept = {0};
  NEW(scratch, kept.points, line->count);
  for (int i = 0; i < line->count; i++)
    if (line->count <= 10 * reach || !is_spike(line, i, reach, height))
      kept.points[kept.count++] = line->points[i];
  *count = kept.count > line->count / 2 ? line->count - kept.count : 0;
  if (*count)
    *line = kept;
  return TALIK_OK;
}

typedef struct {
  int first, count;
  point mean;
  double xx, xy, yy; /* sums of products, about the mean */
} run;

static run joined(const run *a, const run *b) {
  const double share = (double)b->count / (a->count + b->count), weight = a->count * share;
  const double dx = b->mean.x - a->mean.x, dy = b->mean.y - a->mean.y;
  return (run){a->first,
               a->count + b->count,
               {a->mean.x + share * dx, a->mean.y + share * dy},
               a->xx + b->xx + weight * dx * dx,
               a->xy + b->xy + weight * dx * dy,
               a->yy + b->yy + weight * dy * dy};
}

static double gradient_of(const run *part) {
  return part->xx > 0 ? part->xy / part->xx : 0;
}

static double squares_left(const run *part) {
  return part->yy - gradient_of(part) * part->xy;
}

/* Joins pairs of neighbours whose common line adds no more than `most` to the squared residuals. */
static int join_pairs(run *runs, int count, double most) {
  int kept = 0;
  for (int i = 0; i < count; i++) {
    run next = runs[i];
    if (i + 1 < count) {
      const run both = joined(&runs[i], &runs[i + 1]);
      if (squares_left(&both) - squares_left(&runs[i]) - squares_left(&runs[i + 1]) <= most) {
        next = both;
        i++;
      }
    }
    runs[kept++] = next;
  }
  return kept;
}

static point end_of(const run *part, double x) {
  return (point){x, part->mean.y + gradient_of(part) * (x - part->mean.x)};
}

/* A line through n points is known at its end to 2σ/√n. Two that miss each other by little more
 * than that are one bend, and no step. */
static void close_gap(const run *left, const run *right, survey_noise noise, knot ends[2]) {
  const double deviations = 6, x = (ends[0].at.x + ends[1].at.x) / 2;
  const double unsure = 2 * noise.long_run * sqrt(1.0 / left->count + 1.0 / right->count);
  const double from_left = end_of(left, x).y, from_right = end_of(right, x).y;
  if (fabs(from_left - from_right) < deviations * fmin(unsure, noise.deviation / 2))
    ends[0].at = ends[1].at = (point){x, (from_left + from_right) / 2};
}

/* Runs grow from single points, the cheapest joins first. By Schwarz's criterion a break, with its
 * place, level and gradient, must save 3 σ² ln n of the squared residuals. */
talik_status straight_runs(arena *scratch, const polyline *line, survey_noise noise, knot **knots,
                           int *count) {
  enum { HALVINGS = 5, MOST_PASSES = 30 };
  const double penalty = 3 * noise.long_run * noise.long_run * log(line->count);
  run *runs;
  int run_count = line->count;
  NEW(scratch, runs, run_count);
  for (int i = 0; i < run_count; i++)
    runs[i] = (run){.first = i, .count = 1, .mean = line->points[i]};
  for (int halvings = HALVINGS; halvings >= 0; halvings--)
    for (int pass = 0, before = 0; pass < MOST_PASSES && run_count != before; pass++) {
      before = run_count;
      run_count = join_pairs(runs, run_count, ldexp(penalty, -halvings));
    }
  NEW(scratch, *knots, 2 * run_count);
  *count = 2 * run_count;
  for (int k = 0; k < *count; k++) {
    const run *part = &runs[k / 2];
    const int index = part->first + k % 2 * (part->count - 1);
    (*knots)[k] = (knot){end_of(part, line->points[index].x), index};
    if (k > 0 && k % 2 == 0)
      close_gap(part - 1, part, noise, &(*knots)[k - 1]);
  }
  return TALIK_OK;
}
