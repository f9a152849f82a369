#include "ground/geometry/welding.h"

#include "ground/geometry/thinning.h"

#include <math.h>

typedef struct {
  arena *memory;
  line_index *earlier;
  int earlier_count;
  bounding_box section;
  double gap;
  closed_gaps closed;
} welder;

static bool closes_gap(welder *job, double width, point where) {
  if (width <= ROUNDING_SHARE * job->gap)
    return false;
  job->closed.count++;
  if (width > job->closed.widest)
    job->closed = (closed_gaps){job->closed.count, width, where};
  return true;
}

static double drawn_to(double value, double target, double gap) {
  return fabs(value - target) <= gap ? target : value;
}

static point welded_corner(welder *job, point given, bool is_closed) {
  const bounding_box *box = &job->section;
  point at = given;
  if (is_closed)
    at = (point){drawn_to(drawn_to(at.x, box->low.x, job->gap), box->high.x, job->gap),
                 drawn_to(at.y, box->low.y, job->gap)};
  const nearest_points near = lines_nearest(job->earlier, job->earlier_count, at, job->gap);
  at = isfinite(near.corner_distance) ? near.corner : near.foot;
  return closes_gap(job, point_distance(at, given), at) ? at : given;
}

static talik_status add_new_corner(const welder *job, polyline *line, point at) {
  if (line->count == 0 || point_distance(line->points[line->count - 1], at) > 0)
    APPEND(job->memory, line->points, line->count, at);
  return TALIK_OK;
}

static talik_status weld(welder *job, drawn_line *drawn) {
  const bool is_closed = drawn->form != FORM_OPEN;
  const int count = drawn->line.count;
  const closed_gaps before = job->closed;
  polyline welded = {0};
  point *corners;
  NEW(job->memory, corners, count);
  for (int i = 0; i < count; i++)
    corners[i] = welded_corner(job, drawn->line.points[i], is_closed);
  for (int i = 0; i < count; i++) {
    const point from = corners[i], to = corners[i + 1 < count || is_closed ? (i + 1) % count : i];
    polyline passed;
    bool misses = false;
    TRY(add_new_corner(job, &welded, from));
    TRY(corners_along(job->memory, job->earlier, job->earlier_count, from, to, job->gap, &passed));
    for (int k = 0; k < passed.count; k++)
      misses |= closes_gap(job, segment_distance(from, to, passed.points[k]), passed.points[k]);
    for (int k = 0; k < passed.count && misses; k++)
      TRY(add_new_corner(job, &welded, passed.points[k]));
  }
  if (is_closed && fabs(polygon_area(&welded)) < fabs(polygon_area(&drawn->line)) / 2)
    job->closed = before;
  else
    drawn->line = welded;
  return TALIK_OK;
}

talik_status lines_weld(arena *memory, drawn_line *const *lines, int count, double gap,
                        closed_gaps *closed) {
  welder job = {.memory = memory, .section = EMPTY_BOX, .gap = gap};
  NEW(memory, job.earlier, count);
  for (int i = 0; i < count; i++) {
    const bounding_box box = polyline_box(&lines[i]->line);
    job.section.low.y = fmin(job.section.low.y, box.low.y);
    if (i == 0 || lines[0]->form != FORM_OPEN) {
      job.section.low.x = fmin(job.section.low.x, box.low.x);
      job.section.high.x = fmax(job.section.high.x, box.high.x);
    }
  }
  for (; job.earlier_count < count; job.earlier_count++) {
    drawn_line *next = lines[job.earlier_count];
    const bool is_open = next->form == FORM_OPEN;
    if (!is_open || next->line.count <= MOST_KEPT_POINTS)
      TRY(weld(&job, next));
    TRY(line_index_create(memory, &next->line, is_open ? INDEX_OPEN : INDEX_CLOSED,
                          &job.earlier[job.earlier_count]));
  }
  *closed = job.closed;
  return TALIK_OK;
}
