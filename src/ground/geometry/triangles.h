/* A conforming mesh of anticlockwise triangles that can be changed in place.
 *
 * Side 3 t + s of triangle t runs from its corner s to the next, so the same number names a side
 * and the corner at its start. */
#pragma once

#include "base/arena.h"
#include "ground/geometry/point.h"

typedef struct {
  int corner[3];
  int across[3];  /* the same side as the neighbour has it, or -1 */
  int mark[3];    /* 0 for a plain side; the halves of a side keep its mark */
  int zone;       /* the pieces of a triangle keep it */
  double density; /* the caller's; pieces keep it, and a flip mixes it */
} face;

typedef struct {
  point at;
  double value;    /* the caller's; it is interpolated along a side that is split */
  point shifts[2]; /* likewise; two ways in which the caller may move it, which flips allow for */
  /* A hub keeps a fan of sides, whose directions are the first plus multiples of the step. */
  double fan_first, fan_step; /* radians; the step is 0 at other vertices */
} vertex;

typedef struct {
  arena *memory;
  int vertex_count, count;
  vertex *vertices;
  face *faces;
} triangle_mesh;

static inline int side_next(int side) {
  return side % 3 == 2 ? side - 2 : side + 1;
}

static inline int side_previous(int side) {
  return side % 3 == 0 ? side + 2 : side - 1;
}

static inline int side_start(const triangle_mesh *net, int side) {
  return net->faces[side / 3].corner[side % 3];
}

static inline int side_across(const triangle_mesh *net, int side) {
  return net->faces[side / 3].across[side % 3];
}

static inline int side_mark(const triangle_mesh *net, int side) {
  return net->faces[side / 3].mark[side % 3];
}

static inline point corner_point(const triangle_mesh *net, int side) {
  return net->vertices[side_start(net, side)].at;
}

double side_length(const triangle_mesh *net, int side);
double corner_angle(const triangle_mesh *net, int side); /* radians */
void face_corners(const triangle_mesh *net, int t, point corners[3]);
double face_area(const triangle_mesh *net, int t);
point face_centre(const triangle_mesh *net, int t);
int face_longest_side(const triangle_mesh *net, int t);

/* The end of the path from a side over its neighbours' much longer sides. */
int side_to_split_first(const triangle_mesh *net, int side);

point vertex_shifted(const vertex *own, int way);

/* Whether either shift would flatten the triangle, or turn it over. */
bool face_is_crushed(const triangle_mesh *net, int t);

static inline bool corner_is_hub(const triangle_mesh *net, int corner) {
  return net->vertices[side_start(net, corner)].fan_step > 0;
}

/* A side counts as one of a fan's within this share of the step. */
#define FAN_PLAY 0.03

/* How many steps of the fan at its start a side lies from the first. */
double side_place_in_fan(const triangle_mesh *net, int side);

bool side_is_in_fan(const triangle_mesh *net, int side);

/* A side on the outline, with a mark, or between two zones. It is never flipped or removed. */
bool side_is_feature(const triangle_mesh *net, int side);

/* Finds the neighbours of faces that have been appended. */
talik_status triangles_link(triangle_mesh *net);

/* A copy without the faces whose first corner is -1, and without unused vertices. */
talik_status triangles_copy(arena *memory, const triangle_mesh *net, triangle_mesh *copy);

void triangles_mark(triangle_mesh *net, int side, int mark);

/* Splits a side at a share of its length, and the triangles on both sides of it. */
talik_status triangles_split(triangle_mesh *net, int side, double share);

/* Splits a triangle in three. The piece on `side` keeps its place, and its new sides get `mark`. */
talik_status triangles_insert(triangle_mesh *net, int side, point at, int mark);

/* Replaces a side by the other diagonal of its two triangles. */
void triangles_flip(triangle_mesh *net, int side);

/* Flips plain sides until all meet Delaunay's condition, or must stay: those of a fan, and those
 * without which a corner of the outline would have one triangle. */
void triangles_make_delaunay(triangle_mesh *net);

/* The same for finite volumes, where no side must stay. Each zone's x is multiplied by its
 * `stretch`, if there are any. A zone with a stretch of 0 is left as it is. */
void triangles_make_stretched_delaunay(triangle_mesh *net, const double *stretch);

/* Splits sides so that no triangle crosses the zero of a function that is linear on each. Values
 * within `tolerance` of zero count as zero. */
typedef void level_function(const void *context, const triangle_mesh *net, int t, double values[3]);
talik_status triangles_cut(triangle_mesh *net, level_function *level, const void *context,
                           double tolerance);
