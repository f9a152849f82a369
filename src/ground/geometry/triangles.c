#include "ground/geometry/triangles.h"

#include "ground/geometry/pair_table.h"

#include <math.h>

enum { MOST_FLIP_PASSES = 200 };

/* Four points on one circle must not be flipped back and forth by rounding. */
static const double flip_margin = 1e-6;

double side_length(const triangle_mesh *net, int side) {
  const point a = corner_point(net, side), b = corner_point(net, side_next(side));
  return sqrt((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));
}

static double corner_dot(point at, point a, point b) {
  return (a.x - at.x) * (b.x - at.x) + (a.y - at.y) * (b.y - at.y);
}

double corner_angle(const triangle_mesh *net, int side) {
  const point at = corner_point(net, side), a = corner_point(net, side_next(side));
  const point b = corner_point(net, side_previous(side));
  return atan2(twice_area(at, a, b), corner_dot(at, a, b));
}

void face_corners(const triangle_mesh *net, int t, point corners[3]) {
  for (int c = 0; c < 3; c++)
    corners[c] = corner_point(net, 3 * t + c);
}

double face_area(const triangle_mesh *net, int t) {
  return twice_area(corner_point(net, 3 * t), corner_point(net, 3 * t + 1),
                    corner_point(net, 3 * t + 2)) /
         2;
}

point face_centre(const triangle_mesh *net, int t) {
  point at[3];
  face_corners(net, t, at);
  return point_between(point_between(at[0], at[1], 0.5), at[2], 1.0 / 3);
}

int face_longest_side(const triangle_mesh *net, int t) {
  int longest = 3 * t;
  for (int side = 3 * t + 1; side < 3 * t + 3; side++)
    longest = side_length(net, side) > side_length(net, longest) ? side : longest;
  return longest;
}

int side_to_split_first(const triangle_mesh *net, int side) {
  const double much_longer = 1.2;
  while (side_across(net, side) >= 0) {
    const int beyond = face_longest_side(net, side_across(net, side) / 3);
    if (side_length(net, beyond) <= much_longer * side_length(net, side))
      break;
    side = beyond;
  }
  return side;
}

point vertex_shifted(const vertex *own, int way) {
  return (point){own->at.x + own->shifts[way].x, own->at.y + own->shifts[way].y};
}

static bool is_crushed(const triangle_mesh *net, int a, int b, int c) {
  const double least_share = 0.1;
  const vertex *v[] = {&net->vertices[side_start(net, a)], &net->vertices[side_start(net, b)],
                       &net->vertices[side_start(net, c)]};
  bool crushed = false;
  for (int way = 0; way < 2; way++)
    crushed = crushed || twice_area(vertex_shifted(v[0], way), vertex_shifted(v[1], way),
                                    vertex_shifted(v[2], way)) <
                             least_share * twice_area(v[0]->at, v[1]->at, v[2]->at);
  return crushed;
}

bool face_is_crushed(const triangle_mesh *net, int t) {
  return is_crushed(net, 3 * t, 3 * t + 1, 3 * t + 2);
}

bool side_is_feature(const triangle_mesh *net, int side) {
  const int other = side_across(net, side);
  return other < 0 || side_mark(net, side) != 0 ||
         net->faces[side / 3].zone != net->faces[other / 3].zone;
}

/* Makes two sides each other's neighbour. The second may be -1. */
static void join(triangle_mesh *net, int side, int other, int mark) {
  net->faces[side / 3].across[side % 3] = other;
  net->faces[side / 3].mark[side % 3] = mark;
  if (other >= 0) {
    net->faces[other / 3].across[other % 3] = side;
    net->faces[other / 3].mark[other % 3] = mark;
  }
}

void triangles_mark(triangle_mesh *net, int side, int mark) {
  join(net, side, side_across(net, side), mark);
}

talik_status triangles_link(triangle_mesh *net) {
  pair_table pairs = {0};
  arena *scratch;
  NEW_ARENA(net->memory, scratch);
  for (int side = 0; side < 3 * net->count; side++) {
    int *first;
    TRY(pair_value(scratch, &pairs, side_start(net, side), side_start(net, side_next(side)),
                   &first));
    net->faces[side / 3].across[side % 3] = *first;
    if (*first >= 0)
      net->faces[*first / 3].across[*first % 3] = side;
    *first = side;
  }
  arena_free(scratch);
  return TALIK_OK;
}

talik_status triangles_copy(arena *memory, const triangle_mesh *net, triangle_mesh *copy) {
  int *renumbered; /* plus one */
  *copy = (triangle_mesh){.memory = memory};
  NEW(memory, renumbered, net->vertex_count);
  for (int t = 0; t < net->count; t++) {
    face kept = net->faces[t];
    if (kept.corner[0] < 0)
      continue;
    for (int c = 0; c < 3; c++) {
      if (!renumbered[kept.corner[c]]) {
        APPEND(memory, copy->vertices, copy->vertex_count, net->vertices[kept.corner[c]]);
        renumbered[kept.corner[c]] = copy->vertex_count;
      }
      kept.corner[c] = renumbered[kept.corner[c]] - 1;
    }
    APPEND(memory, copy->faces, copy->count, kept);
  }
  return triangles_link(copy);
}

/* The side keeps its first half. Its second half is the same side of a new triangle. */
static talik_status split_face(triangle_mesh *net, int side, int middle, int *second) {
  const int next = side_next(side), t = side / 3;
  const face whole = net->faces[t];
  APPEND(net->memory, net->faces, net->count, whole);
  *second = 3 * (net->count - 1) + side % 3;
  net->faces[t].corner[next % 3] = middle;
  net->faces[*second / 3].corner[side % 3] = middle;
  join(net, side_next(*second), whole.across[next % 3], whole.mark[next % 3]);
  join(net, next, side_previous(*second), 0);
  return TALIK_OK;
}

talik_status triangles_split(triangle_mesh *net, int side, double share) {
  const int other = side_across(net, side), mark = side_mark(net, side), middle = net->vertex_count;
  const vertex from = net->vertices[side_start(net, side)];
  const vertex to = net->vertices[side_start(net, side_next(side))];
  int second, other_second;
  APPEND(net->memory, net->vertices, net->vertex_count,
         (vertex){.at = point_between(from.at, to.at, share),
                  .value = from.value + share * (to.value - from.value),
                  .shifts = {point_between(from.shifts[0], to.shifts[0], share),
                             point_between(from.shifts[1], to.shifts[1], share)}});
  TRY(split_face(net, side, middle, &second));
  if (other < 0)
    return TALIK_OK;
  TRY(split_face(net, other, middle, &other_second));
  join(net, side, other_second, mark);
  join(net, second, other, mark);
  return TALIK_OK;
}

talik_status triangles_insert(triangle_mesh *net, int side, point at, int mark) {
  const face whole = net->faces[side / 3];
  int pieces[3] = {side};
  APPEND(net->memory, net->vertices, net->vertex_count, (vertex){.at = at});
  for (int k = 1; k < 3; k++) {
    const int s = (side + k) % 3;
    pieces[k] = 3 * net->count + s;
    APPEND(net->memory, net->faces, net->count, whole);
    join(net, pieces[k], whole.across[s], whole.mark[s]);
  }
  for (int k = 0; k < 3; k++) {
    net->faces[pieces[k] / 3].corner[side_previous(pieces[k]) % 3] = net->vertex_count - 1;
    join(net, side_next(pieces[k]), side_previous(pieces[(k + 1) % 3]), k == 1 ? 0 : mark);
  }
  return TALIK_OK;
}

/* (a, b, c) and (b, a, d) become (d, b, c) and (c, a, d). */
void triangles_flip(triangle_mesh *net, int side) {
  const int other = side_across(net, side), ca = side_previous(side), db = side_previous(other);
  const face first = net->faces[side / 3], second = net->faces[other / 3];
  const double share =
      face_area(net, other / 3) / (face_area(net, side / 3) + face_area(net, other / 3));
  net->faces[side / 3].corner[side % 3] = second.corner[db % 3];
  net->faces[other / 3].corner[other % 3] = first.corner[ca % 3];
  net->faces[side / 3].density = net->faces[other / 3].density =
      first.density + share * (second.density - first.density);
  join(net, side, second.across[db % 3], second.mark[db % 3]);
  join(net, other, first.across[ca % 3], first.mark[ca % 3]);
  join(net, ca, db, 0);
}

double side_place_in_fan(const triangle_mesh *net, int side) {
  const vertex *hub = &net->vertices[side_start(net, side)];
  const point end = corner_point(net, side_next(side));
  const double turn = atan2(end.y - hub->at.y, end.x - hub->at.x) - hub->fan_first;
  const double play = FAN_PLAY * hub->fan_step;
  return (fmod(turn + play + 2 * M_PI, 2 * M_PI) - play) / hub->fan_step;
}

bool side_is_in_fan(const triangle_mesh *net, int side) {
  return corner_is_hub(net, side) && fabs(remainder(side_place_in_fan(net, side), 1)) <= FAN_PLAY;
}

/* Whether the side belongs to a fan at its start, or is all that parts two sides of the outline. */
static bool is_needed_at_start(const triangle_mesh *net, int side) {
  return side_is_in_fan(net, side) || (side_across(net, side_previous(side)) < 0 &&
                                       side_across(net, side_next(side_across(net, side))) < 0);
}

static point stretched_corner(const triangle_mesh *net, int corner, double stretch) {
  const point at = corner_point(net, corner);
  return (point){stretch * at.x, at.y};
}

static bool should_flip(const triangle_mesh *net, int side, const double *stretches) {
  const int other = side_across(net, side);
  if (other < side || side_is_feature(net, side))
    return false;
  const double stretch = stretches ? stretches[net->faces[side / 3].zone] : 1;
  const point a = stretched_corner(net, side, stretch), b = stretched_corner(net, other, stretch);
  const point c = stretched_corner(net, side_previous(side), stretch),
              d = stretched_corner(net, side_previous(other), stretch);
  const double first = twice_area(a, b, c), second = twice_area(b, a, d);
  const double at_c = corner_dot(c, a, b) * second, at_d = corner_dot(d, a, b) * first;
  /* The angles at c and d sum to more than π where their cotangents sum to less than 0. */
  return at_c + at_d < -flip_margin * (fabs(at_c) + fabs(at_d) + first * second) &&
         fmin(twice_area(d, b, c), twice_area(c, a, d)) > flip_margin * (first + second) &&
         (!(is_crushed(net, side_previous(other), other, side_previous(side)) ||
            is_crushed(net, side_previous(side), side, side_previous(other))) ||
          face_is_crushed(net, side / 3) || face_is_crushed(net, other / 3));
}

/* Lawson's flips. */
static void flip_all(triangle_mesh *net, const double *stretch, bool keeps_needed) {
  bool flipped = true;
  for (int pass = 0; flipped && pass < MOST_FLIP_PASSES; pass++) {
    flipped = false;
    for (int side = 0; side < 3 * net->count; side++)
      if (net->faces[side / 3].corner[0] >= 0 && should_flip(net, side, stretch) &&
          !(keeps_needed &&
            (is_needed_at_start(net, side) || is_needed_at_start(net, side_across(net, side))))) {
        triangles_flip(net, side);
        flipped = true;
      }
  }
}

void triangles_make_delaunay(triangle_mesh *net) {
  flip_all(net, NULL, true);
}

void triangles_make_stretched_delaunay(triangle_mesh *net, const double *stretch) {
  flip_all(net, stretch, false);
}

/* The first side of the triangle that crosses the zero, or -1. */
static int crossing_side(const double values[3], double tolerance) {
  for (int s = 0; s < 3; s++)
    if (fmin(values[s], values[(s + 1) % 3]) < -tolerance &&
        fmax(values[s], values[(s + 1) % 3]) > tolerance)
      return s;
  return -1;
}

/* A function that is not quite linear could be chased for ever, so the splits are counted. */
talik_status triangles_cut(triangle_mesh *net, level_function *level, const void *context,
                           double tolerance) {
  int allowed = 3 * net->count;
  for (int t = 0; t < net->count && allowed > 0;) {
    double values[3];
    level(context, net, t, values);
    const int s = crossing_side(values, tolerance);
    if (s < 0) {
      t++;
      continue;
    }
    TRY(triangles_split(net, 3 * t + s, values[s] / (values[s] - values[(s + 1) % 3])));
    allowed--;
  }
  return TALIK_OK;
}
