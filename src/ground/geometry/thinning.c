/* Douglas and Peucker's method alone keeps the points that are farthest out, which in a survey are
 * the noisiest, and joins them by short, steep pieces. So it works here on the ground beneath the
 * noise, and the corners that it keeps are then fitted to the survey by least squares. */
#include "ground/geometry/thinning.h"

#include "ground/geometry/noise.h"

#include <math.h>
#include <stdlib.h>

/* m. A rougher line is rough ground, which is not smoothed unless the case asks for it. */
static const double greatest_noise = 0.2;
/* The usual tolerance, in standard deviations of the noise. */
static const double usual_deviations = 3;

static int by_x(const void *a, const void *b) {
  const point *left = a, *right = b;
  return left->x != right->x ? (left->x > right->x) - (left->x < right->x)
                             : (left->y > right->y) - (left->y < right->y);
}

/* Points in no order cross the line's width about a third as many times as there are points. */
static bool put_in_order(polyline *line) {
  const double shuffled_crossings = 0.1 * line->count + 10;
  point *points = line->points, low = points[0], high = points[0];
  double travel = 0;
  for (int i = 1; i < line->count; i++) {
    box_extend(&low, &high, points[i]);
    travel += fabs(points[i].x - points[i - 1].x);
  }
  const bool is_shuffled = travel > shuffled_crossings * (high.x - low.x);
  if (is_shuffled)
    qsort(points, (size_t)line->count, sizeof *points, by_x);
  if (points[0].x > points[line->count - 1].x)
    polyline_reverse(line);
  return is_shuffled;
}

/* Noise in x makes points step back, above all on a vertical face. Each such stretch is put at its
 * mean x, which is the least change that keeps their order (isotonic regression). */
static talik_status remove_back_steps(arena *scratch, polyline *line, double farthest,
                                      talik_error *error) {
  struct {
    double x;
    int count;
  } * pools;
  int count = 0;
  NEW(scratch, pools, line->count);
  for (int i = 0; i < line->count; i++) {
    pools[count].x = line->points[i].x;
    pools[count++].count = 1;
    for (; count > 1 && pools[count - 2].x > pools[count - 1].x; count--) {
      pools[count - 2].count += pools[count - 1].count;
      pools[count - 2].x += (pools[count - 1].x - pools[count - 2].x) * pools[count - 1].count /
                            pools[count - 2].count;
    }
  }
  point *at = line->points;
  for (int p = 0; p < count; p++)
    for (int k = 0; k < pools[p].count; k++, at++) {
      if (fabs(at->x - pools[p].x) > farthest)
        return FAIL_INPUT(error,
                          "the line turns back near (%.8g, %.8g), by more than its noise explains. "
                          "Give one pass along the section, with no overhang",
                          at->x, at->y);
      at->x = pools[p].x;
    }
  return TALIK_OK;
}

typedef struct {
  const polyline *survey;
  const knot *ground; /* the line beneath the noise */
  double tolerance;
  int count;
  knot *corners; /* [count], whose indices are into `ground` */
} fit;

/* The knot between two corners that lies farthest from the piece that joins them. */
static int farthest_between(const fit *job, knot from, knot to, double *distance) {
  int farthest = from.index;
  *distance = 0;
  for (int k = from.index + 1; k < to.index; k++) {
    const double here = segment_distance(from.at, to.at, job->ground[k].at);
    if (here > *distance) {
      *distance = here;
      farthest = k;
    }
  }
  return farthest;
}

/* Douglas and Peucker (1973). The corners yet to be reached are stacked at the array's far end. */
static void find_corners(fit *job, int knot_count) {
  int next = knot_count - 1;
  job->corners[0] = (knot){job->ground[0].at, 0};
  job->corners[next] = (knot){job->ground[next].at, next};
  for (job->count = 1; next < knot_count;) {
    double distance;
    const int k =
        farthest_between(job, job->corners[job->count - 1], job->corners[next], &distance);
    if (distance > job->tolerance)
      job->corners[--next] = (knot){job->ground[k].at, k};
    else
      job->corners[job->count++] = job->corners[next++];
  }
}

/* Whether the way from one corner by a point to another keeps its order and the tolerance. */
static bool may_pass(const fit *job, knot from, point by, knot to) {
  if (!(by.x >= from.at.x && by.x <= to.at.x))
    return false;
  double nearest = INFINITY;
  for (int k = from.index; k <= to.index; k++) {
    const point at = job->ground[k].at;
    if (k > from.index)
      nearest = fmin(nearest, segment_distance(job->ground[k - 1].at, at, by));
    if (k > from.index && k < to.index &&
        fmin(segment_distance(from.at, by, at), segment_distance(by, to.at, at)) > job->tolerance)
      return false;
  }
  return nearest <= job->tolerance;
}

/* Where the line through a and b meets that through c and d. */
static point meeting_of(point a, point b, point c, point d) {
  const double t = ((c.x - a.x) * (d.y - c.y) - (c.y - a.y) * (d.x - c.x)) /
                   ((b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x));
  return (point){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
}

/* Drops a corner that is not needed, and makes one of two that only bevel a crest or a toe. */
static void prune_corners(fit *job) {
  knot *corners = job->corners;
  int kept = 1;
  for (int i = 1; i < job->count - 1; i++) {
    const knot last = corners[kept - 1];
    double distance;
    farthest_between(job, last, corners[i + 1], &distance);
    if (distance <= job->tolerance)
      continue;
    if (kept > 1) {
      const knot before = corners[kept - 2];
      const knot merged[] = {{meeting_of(before.at, last.at, corners[i].at, corners[i + 1].at),
                              (last.index + corners[i].index) / 2},
                             corners[i]};
      int k = 0;
      while (k < COUNT_OF(merged) && !may_pass(job, before, merged[k].at, corners[i + 1]))
        k++;
      if (k < COUNT_OF(merged)) {
        corners[kept - 1] = merged[k];
        continue;
      }
    }
    corners[kept++] = corners[i];
  }
  corners[kept++] = corners[job->count - 1];
  job->count = kept;
}

typedef struct {
  double xx, xy, yy, x, y;
} normal_equations;

/* A corner that moves by δ moves the point at the share w of its piece by w n·δ, across the piece.
 * Adds that point's term of Σ (r − w n·δ)², where r is its distance from the piece. */
static void add_piece(const fit *job, knot corner, knot other, normal_equations *sums) {
  const point along = {corner.at.x - other.at.x, corner.at.y - other.at.y};
  const double length = hypot(along.x, along.y);
  const point n = {-along.y / length, along.x / length};
  const int a = job->ground[corner.index].index, b = job->ground[other.index].index;
  for (int i = a < b ? a : b; length > 0 && i <= (a < b ? b : a); i++) {
    const point to = {job->survey->points[i].x - other.at.x, job->survey->points[i].y - other.at.y};
    const double w = fmax(0, fmin(1, (to.x * along.x + to.y * along.y) / (length * length)));
    const double r = to.x * n.x + to.y * n.y;
    *sums = (normal_equations){sums->xx + w * w * n.x * n.x, sums->xy + w * w * n.x * n.y,
                               sums->yy + w * w * n.y * n.y, sums->x + w * r * n.x,
                               sums->y + w * r * n.y};
  }
}

/* One damped Gauss–Newton step. The line's ends move only up and down. */
static void fit_corner(fit *job, int i) {
  const double damping = 1e-3; /* keeps a corner from sliding along two pieces that are in line */
  knot *corner = &job->corners[i];
  const bool is_end = i == 0 || i == job->count - 1;
  const knot before = corner[i > 0 ? -1 : 0], after = corner[i < job->count - 1 ? 1 : 0];
  normal_equations sums = {0};
  add_piece(job, *corner, before, &sums);
  add_piece(job, *corner, after, &sums);
  const double added = damping * (sums.xx + sums.yy), xx = sums.xx + added, yy = sums.yy + added;
  const double determinant = xx * yy - sums.xy * sums.xy;
  const point step = is_end ? (point){0, sums.y / yy}
                            : (point){(yy * sums.x - sums.xy * sums.y) / determinant,
                                      (xx * sums.y - sums.xy * sums.x) / determinant};
  for (int halvings = 0; halvings < 3; halvings++) {
    const point moved = {
        fmax(before.at.x, fmin(after.at.x, corner->at.x + ldexp(step.x, -halvings))),
        corner->at.y + ldexp(step.y, -halvings)};
    if (isfinite(moved.y) && may_pass(job, i > 0 ? before : (knot){moved, before.index}, moved,
                                      i < job->count - 1 ? after : (knot){moved, after.index})) {
      corner->at = moved;
      return;
    }
  }
}

static talik_status fit_line(arena *scratch, const polyline *survey, survey_noise noise,
                             bool may_loosen, fit *job) {
  enum { SWEEPS = 6, USUAL_MOST_CORNERS = 500 };
  const double finest_detail = 1.0 / 30; /* of the tolerance, as a deviation */
  knot *ground;
  int knot_count;
  noise.long_run = fmax(noise.long_run, finest_detail * job->tolerance);
  TRY(straight_runs(scratch, survey, noise, &ground, &knot_count));
  job->survey = survey;
  job->ground = ground;
  NEW(scratch, job->corners, knot_count);
  find_corners(job, knot_count);
  while (may_loosen && job->count > USUAL_MOST_CORNERS) {
    job->tolerance *= 2;
    find_corners(job, knot_count);
  }
  for (int sweep = 0; sweep < SWEEPS; sweep++) {
    prune_corners(job);
    for (int i = 0; i < job->count; i++)
      fit_corner(job, i);
  }
  return TALIK_OK;
}

/* A clean line keeps its shape to a 500th of its height, and to 2 cm at most. */
static double usual_tolerance(const polyline *line, double deviation) {
  point low = line->points[0], high = low;
  for (int i = 1; i < line->count; i++)
    box_extend(&low, &high, line->points[i]);
  const double least = fmin(0.02, fmax((high.y - low.y) / 500, 1e-5 * (high.x - low.x)));
  const double tolerance = fmax(fmax(least, 1e-6), usual_deviations * deviation);
  const double digits = pow(10, 1 - floor(log10(tolerance)));
  return round(tolerance * digits) / digits;
}

/* Between points that lie far apart, what looks like noise is mostly the shape of the ground. */
static double most_noise(const polyline *line, double tolerance) {
  const double widest_spacing = 2.01, greatest_sparse_noise = 0.05; /* m */
  const double spacing = (line->points[line->count - 1].x - line->points[0].x) / (line->count - 1);
  if (line->count > MOST_TYPED_POINTS && spacing < widest_spacing)
    return fmax(greatest_noise, tolerance / usual_deviations);
  return tolerance > 0 ? tolerance / usual_deviations : greatest_sparse_noise;
}

talik_status line_thin(arena *memory, polyline *line, double tolerance, thinning *done,
                       talik_error *error) {
  const double spike_deviations = 5, least_back_step = 0.3; /* m */
  arena *scratch;
  survey_noise noise;
  polyline survey = *line;
  NEW_ARENA(memory, scratch);
  *done = (thinning){.was_sorted = put_in_order(&survey)};
  TRY(noise_of(scratch, &survey, &noise));
  const double kept_share = fmin(1, most_noise(&survey, tolerance) / noise.deviation);
  done->noise = kept_share * noise.deviation;
  fit job = {.tolerance = tolerance > 0 ? tolerance : usual_tolerance(&survey, done->noise)};
  const double spike = fmax(job.tolerance, spike_deviations * done->noise);
  const double left = survey.points[0].x, right = survey.points[survey.count - 1].x;
  TRY(remove_back_steps(scratch, &survey, fmax(least_back_step, spike), error));
  TRY(remove_spikes(scratch, &survey, spike, &done->spike_count));
  if (done->spike_count) /* they would make the noise seem slow to average out */
    TRY(noise_of(scratch, &survey, &noise));
  TRY(fit_line(scratch, &survey, (survey_noise){done->noise, kept_share * noise.long_run},
               tolerance == 0, &job));
  done->tolerance = job.tolerance;
  line->count = job.count;
  NEW(memory, line->points, job.count);
  for (int i = 0; i < job.count; i++)
    line->points[i] = job.corners[i].at;
  /* The line keeps its width, even if a point at its end was a spike or stepped back. */
  line->points[0].x = fmin(left, line->points[0].x);
  line->points[job.count - 1].x = fmax(right, line->points[job.count - 1].x);
  arena_free(scratch);
  return TALIK_OK;
}
