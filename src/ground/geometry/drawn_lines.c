#include "ground/geometry/drawn_lines.h"

#include <math.h>
#include <stdlib.h>

bounding_box polyline_box(const polyline *line) {
  bounding_box box = EMPTY_BOX;
  for (int i = 0; i < line->count; i++)
    box_extend(&box.low, &box.high, line->points[i]);
  return box;
}

double box_size(bounding_box box) {
  return fmax(box.high.x - box.low.x, box.high.y - box.low.y);
}

static bounding_box box_about(point a, point b, double reach) {
  return (bounding_box){{fmin(a.x, b.x) - reach, fmin(a.y, b.y) - reach},
                        {fmax(a.x, b.x) + reach, fmax(a.y, b.y) + reach}};
}

/* The far end of the side that starts at a corner, which is the corner itself if none does. */
static point side_end(const line_index *index, int corner) {
  const bool is_last = corner + 1 == index->line.count;
  if (index->kind == INDEX_POINTS || (is_last && index->kind == INDEX_OPEN))
    return index->line.points[corner];
  return index->line.points[is_last ? 0 : corner + 1];
}

talik_status line_index_create(arena *memory, const polyline *line, index_kind kind,
                               line_index *index) {
  bounding_box *boxes;
  *index = (line_index){.line = *line, .kind = kind};
  NEW(memory, boxes, line->count);
  for (int i = 0; i < line->count; i++)
    boxes[i] = box_about(line->points[i], side_end(index, i), 0);
  return box_tree_create(memory, line->count, boxes, &index->tree);
}

typedef struct {
  const point *points;
  int *leaders, leader;
  double reach;
} clustering;

static void follow_leader(void *context, int i) {
  const clustering *job = context;
  if (job->leaders[i] < 0 && point_distance(job->points[i], job->points[job->leader]) <= job->reach)
    job->leaders[i] = job->leader;
}

/* Leaders lie apart, so each point is visited by only a few, however many points coincide. */
talik_status points_cluster(arena *memory, const polyline *points, double reach, int **leaders) {
  clustering job = {.points = points->points, .reach = reach};
  line_index index;
  NEW(memory, job.leaders, points->count);
  TRY(line_index_create(memory, points, INDEX_POINTS, &index));
  for (int i = 0; i < points->count; i++)
    job.leaders[i] = -1;
  for (; job.leader < points->count; job.leader++) {
    const point at = points->points[job.leader];
    if (job.leaders[job.leader] < 0)
      box_tree_search(index.tree, box_about(at, at, reach), follow_leader, &job);
  }
  *leaders = job.leaders;
  return TALIK_OK;
}

typedef struct {
  const line_index *index;
  point from, to;
  double reach;
  nearest_points nearest;
  arena *memory;
  polyline *found;
  talik_status status;
} search;

static void note_nearest(void *context, int i) {
  search *job = context;
  nearest_points *best = &job->nearest;
  const point corner = job->index->line.points[i], end = side_end(job->index, i);
  const point foot = point_between(corner, end, segment_share(corner, end, job->from));
  const double distance = point_distance(foot, job->from);
  const double corner_distance = point_distance(corner, job->from);
  if (distance <= job->reach && distance < best->distance) {
    best->distance = distance;
    best->foot = foot;
  }
  if (corner_distance <= job->reach && corner_distance < best->corner_distance) {
    best->corner_distance = corner_distance;
    best->corner = corner;
  }
}

nearest_points lines_nearest(const line_index *lines, int count, point at, double reach) {
  search job = {.from = at, .reach = reach, .nearest = {INFINITY, INFINITY, at, at}};
  for (job.index = lines; job.index < lines + count; job.index++)
    box_tree_search(job.index->tree, box_about(at, at, reach), note_nearest, &job);
  return job.nearest;
}

static talik_status add_corner(const search *job, point corner) {
  APPEND(job->memory, job->found->points, job->found->count, corner);
  return TALIK_OK;
}

static void note_corner(void *context, int i) {
  search *job = context;
  const point corner = job->index->line.points[i];
  if (job->status == TALIK_OK && segment_distance(job->from, job->to, corner) <= job->reach &&
      fmin(point_distance(corner, job->from), point_distance(corner, job->to)) > job->reach)
    job->status = add_corner(job, corner);
}

static int by_distance(const void *a, const void *b, void *from) {
  const double left = point_distance(*(const point *)a, *(point *)from);
  const double right = point_distance(*(const point *)b, *(point *)from);
  return (left > right) - (left < right);
}

talik_status corners_along(arena *memory, const line_index *lines, int count, point from, point to,
                           double reach, polyline *found) {
  search job = {.from = from, .to = to, .reach = reach, .memory = memory, .found = found};
  *found = (polyline){0};
  for (job.index = lines; job.index < lines + count; job.index++)
    box_tree_search(job.index->tree, box_about(from, to, reach), note_corner, &job);
  if (found->count > 1)
    qsort_r(found->points, (size_t)found->count, sizeof(point), by_distance, &from);
  return job.status;
}

bool line_lies_on(const drawn_line *line, const line_index *other, double reach) {
  const point *points = line->line.points;
  const int count = line->line.count;
  for (int k = 0; k < 2 * count - (line->form == FORM_OPEN); k++) {
    const point at = point_between(points[k / 2], points[(k / 2 + 1) % count], k % 2 * 0.5);
    if (isinf(lines_nearest(other, 1, at, reach).distance))
      return false;
  }
  return true;
}
