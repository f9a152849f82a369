#include "ground/mesh/ground.h"

#include <math.h>
#include <stdlib.h>

static double clamp_to_element(double coordinate) {
  return fmax(-1, fmin(1, coordinate));
}

static bool is_near(const mesh *grid, int element, point where) {
  const int *nodes = grid->elements[element];
  const point first = grid->nodes[nodes[0]];
  double reach = 0;
  for (int n = 1; n < Q8_SIDES; n++)
    reach += fabs(grid->nodes[nodes[n]].x - first.x) + fabs(grid->nodes[nodes[n]].y - first.y);
  return fabs(where.x - first.x) + fabs(where.y - first.y) <= reach;
}

/* Newton's method on the element's map, kept inside the element. Returns the distance left. */
static double approach(const mesh *grid, int element, point where, q8_shape *shape) {
  double xi = 0, eta = 0, distance = INFINITY;
  for (int iteration = 0; iteration < 12; iteration++) {
    double jacobian[2][2];
    *shape = q8_shape_at(xi, eta);
    const point at = mesh_position(grid, element, shape);
    const double dx = where.x - at.x, dy = where.y - at.y;
    const double determinant = mesh_jacobian(grid, element, shape, jacobian);
    distance = hypot(dx, dy);
    if (determinant <= 0 || distance * distance < 1e-24 * determinant)
      break;
    xi = clamp_to_element(xi + (jacobian[1][1] * dx - jacobian[0][1] * dy) / determinant);
    eta = clamp_to_element(eta + (jacobian[0][0] * dy - jacobian[1][0] * dx) / determinant);
  }
  return distance;
}

/* Rounding in a drawing explains this much, as a share of the mesh's extent. */
static const double drawing_error = 1e-4;

/* A point that is nearer to an element than this share of the extent is in it. */
static const double rounding = 1e-12;

typedef struct {
  const mesh *grid;
  point where;
  double least; /* distance so far */
  mesh_location *found;
} locating;

static void try_element(void *context, int element) {
  locating *search = context;
  q8_shape shape;
  const double distance = approach(search->grid, element, search->where, &shape);
  if (distance < search->least) {
    search->least = distance;
    *search->found = (mesh_location){element, shape};
  }
}

bool mesh_locate(const mesh *grid, point where, mesh_location *found) {
  locating search = {grid, where, drawing_error * mesh_extent(grid), found};
  found->element = -1;
  for (int e = 0; e < grid->element_count; e++)
    if (is_near(grid, e, where))
      try_element(&search, e);
  return found->element >= 0;
}

/* A side lies within the triangle of its ends and of its middle node reflected away from them. */
talik_status mesh_index_elements(arena *memory, const mesh *grid, box_tree **elements) {
  bounding_box *boxes;
  NEW(memory, boxes, grid->element_count);
  for (int e = 0; e < grid->element_count; e++) {
    boxes[e] = EMPTY_BOX;
    for (int s = 0; s < Q8_SIDES; s++) {
      int nodes[3];
      mesh_side_nodes(grid, Q8_SIDES * e + s, nodes);
      const point a = grid->nodes[nodes[0]], m = grid->nodes[nodes[1]], b = grid->nodes[nodes[2]];
      box_extend(&boxes[e].low, &boxes[e].high, a);
      box_extend(&boxes[e].low, &boxes[e].high,
                 (point){2 * m.x - (a.x + b.x) / 2, 2 * m.y - (a.y + b.y) / 2});
    }
  }
  return box_tree_create(memory, grid->element_count, boxes, elements);
}

bool mesh_locate_indexed(const mesh *grid, const box_tree *elements, point where,
                         mesh_location *found) {
  const double reach = drawing_error * mesh_extent(grid);
  locating search = {grid, where, reach, found};
  found->element = -1;
  /* Where elements are tiny, very many lie within reach. */
  box_tree_search(elements, (bounding_box){where, where}, try_element, &search);
  if (search.least <= rounding * mesh_extent(grid))
    return true;
  box_tree_search(
      elements,
      (bounding_box){{where.x - reach, where.y - reach}, {where.x + reach, where.y + reach}},
      try_element, &search);
  return found->element >= 0;
}

static int by_left_end(const void *a, const void *b) {
  const point *left = a, *right = b;
  return (left->x > right->x) - (left->x < right->x);
}

talik_status ground_surface_of(arena *memory, const mesh *grid, ground_surface *surface) {
  const double width = 1e-9 * mesh_extent(grid);
  surface->count = 0;
  NEW(memory, surface->pieces, 2 * grid->boundary.count);
  for (int i = 0; i < grid->boundary.count; i++) {
    int nodes[3];
    mesh_side_nodes(grid, grid->boundary.members[i], nodes);
    for (int half = 0; half < 2; half++) {
      const point right = grid->nodes[nodes[half]], left = grid->nodes[nodes[half + 1]];
      if (right.x - left.x > width) {
        surface->pieces[surface->count][0] = left;
        surface->pieces[surface->count++][1] = right;
      }
    }
  }
  qsort(surface->pieces, (size_t)surface->count, sizeof *surface->pieces, by_left_end);
  NEW(memory, surface->reach, surface->count);
  for (int i = 0; i < surface->count; i++)
    surface->reach[i] = fmax(surface->pieces[i][1].x, i > 0 ? surface->reach[i - 1] : -INFINITY);
  return TALIK_OK;
}

double ground_level(const ground_surface *surface, double x) {
  double level = -INFINITY;
  int first = 0;
  for (int last = surface->count; first < last;) {
    const int middle = (first + last) / 2;
    if (surface->reach[middle] < x)
      first = middle + 1;
    else
      last = middle;
  }
  for (int i = first; i < surface->count && surface->pieces[i][0].x <= x; i++) {
    const point left = surface->pieces[i][0], right = surface->pieces[i][1];
    if (x >= left.x && x <= right.x)
      level = fmax(level, left.y + (right.y - left.y) * (x - left.x) / (right.x - left.x));
  }
  return level;
}

static void find_ends(const ground_surface *surface, point *left, point *right) {
  *left = surface->pieces[0][0];
  *right = surface->pieces[0][1];
  for (int i = 1; i < surface->count; i++) {
    *left = surface->pieces[i][0].x < left->x ? surface->pieces[i][0] : *left;
    *right = surface->pieces[i][1].x > right->x ? surface->pieces[i][1] : *right;
  }
}

int ground_facing(const mesh *grid, const ground_surface *surface) {
  point left, right;
  find_ends(surface, &left, &right);
  const double tiny = 1e-3 * (grid->highest.y - grid->lowest.y);
  return (left.y > right.y + tiny) - (right.y > left.y + tiny);
}

point ground_crest(const mesh *grid, const ground_surface *surface) {
  point left, right;
  find_ends(surface, &left, &right);
  const double tiny = 1e-7 * mesh_extent(grid), incline = (right.y - left.y) / (right.x - left.x);
  point crest = left.y > right.y ? left : right;
  if (fabs(left.y - right.y) < tiny) {
    crest.x = (left.x + right.x) / 2;
    crest.y = ground_level(surface, crest.x);
  }
  double height = 0;
  bool stands_out = false;
  for (int i = 0; i < 2 * surface->count; i++) {
    const point at = surface->pieces[i / 2][i % 2];
    const double above = at.y - left.y - incline * (at.x - left.x);
    /* On a level top, such as an embankment's, take its right-hand edge. */
    if (above > height + tiny || (stands_out && above > height - tiny && at.x > crest.x)) {
      height = above;
      crest = at;
      stands_out = true;
    }
  }
  return crest;
}
