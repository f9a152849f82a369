#include "solvers/network/network.h"

#include <math.h>
#include <stdlib.h>

static double ring_of(const network *net, double x) {
  return net->is_axisymmetric ? 2 * M_PI * x : 1;
}

/* Of the circumcentre, where the faces of three Voronoi cells meet. */
static double centre_x(const mesh *grid, const triangle *cell) {
  double x = 0;
  for (int k = 0; k < 3; k++)
    x += grid->nodes[cell->nodes[k]].x / 2 *
         (1 - triangle_cotangent(grid, cell, (k + 1) % 3) *
                  triangle_cotangent(grid, cell, (k + 2) % 3));
  return x;
}

typedef struct {
  point at;
  int node;
} ranked_node;

static int from_the_top(const void *a, const void *b) {
  const ranked_node *left = a, *right = b;
  if (left->at.y != right->at.y)
    return left->at.y < right->at.y ? 1 : -1;
  return left->node - right->node;
}

/* Thin surface layers couple strongly along the vertical, and an incomplete factor is nearly exact
 * along chains that are numbered in order. */
static talik_status order_nodes(arena *memory, network *net) {
  const mesh *grid = net->grid;
  ranked_node *ranked;
  NEW(memory, ranked, grid->node_count);
  NEW(memory, net->place_of, grid->node_count);
  for (int n = 0; n < grid->node_count; n++)
    ranked[n] = (ranked_node){grid->nodes[n], n};
  qsort(ranked, (size_t)grid->node_count, sizeof *ranked, from_the_top);
  NEW(memory, net->node_at, grid->node_count);
  for (int place = 0; place < grid->node_count; place++) {
    net->node_at[place] = ranked[place].node;
    net->place_of[ranked[place].node] = place;
  }
  return TALIK_OK;
}

typedef struct {
  network_link link;
  link_facts facts;
} half_link;

static int by_ends(const void *a, const void *b) {
  const half_link *left = a, *right = b;
  if (left->link.low != right->link.low)
    return left->link.low - right->link.low;
  return left->link.high != right->link.high ? left->link.high - right->link.high
                                             : left->facts.soil - right->facts.soil;
}

static talik_status link_nodes(arena *memory, network *net) {
  const mesh *grid = net->grid;
  const int count = 3 * net->cells.count;
  half_link *halves;
  NEW(memory, halves, count);
  NEW(memory, net->links, count);
  NEW(memory, net->facts, count);
  for (int i = 0; i < count; i++) {
    const triangle *cell = &net->cells.triangles[i / 3];
    const int from = cell->nodes[(i + 1) % 3], to = cell->nodes[(i + 2) % 3];
    const int a = net->place_of[from], b = net->place_of[to];
    /* The face runs from the middle of the link to the circumcentre. */
    const double x = (grid->nodes[from].x + grid->nodes[to].x + 2 * centre_x(grid, cell)) / 4;
    const int low = a < b ? a : b, high = a < b ? b : a;
    halves[i] =
        (half_link){{low, high, 0},
                    {cell->soil,
                     {network_part(net, low, cell->soil), network_part(net, high, cell->soil)},
                     ring_of(net, x) * triangle_cotangent(grid, cell, i % 3) / 2,
                     triangle_cotangent(grid, cell, i % 3) / 2}};
  }
  qsort(halves, (size_t)count, sizeof *halves, by_ends);
  for (int i = 0; i < count; i++) {
    if (i + 1 < count && by_ends(&halves[i], &halves[i + 1]) == 0) {
      halves[i + 1].facts.shape += halves[i].facts.shape;
      halves[i + 1].facts.plane_shape += halves[i].facts.plane_shape;
    } else if (halves[i].facts.shape > 0) { /* one on an outline can be negative, and is left out */
      net->links[net->link_count] = halves[i].link;
      net->facts[net->link_count++] = halves[i].facts;
    }
  }
  return TALIK_OK;
}

/* A corner's part of its node's Voronoi cell: two triangles, each from the node to the middle of a
 * side and the circumcentre. One can be negative, which the Delaunay neighbour makes up for. */
static double corner_volume(const network *net, const triangle *cell, int corner) {
  const mesh *grid = net->grid;
  const point at = grid->nodes[cell->nodes[corner]];
  double volume = 0;
  for (int k = 1; k < 3; k++) {
    const point other = grid->nodes[cell->nodes[(corner + 3 - k) % 3]];
    volume += ring_of(net, (at.x + (at.x + other.x) / 2 + centre_x(grid, cell)) / 3) *
              triangle_cotangent(grid, cell, (corner + k) % 3) *
              (pow(other.x - at.x, 2) + pow(other.y - at.y, 2)) / 8;
  }
  return volume;
}

typedef struct {
  cell_part part;
  double least_volume;
} corner_part;

static int by_place(const void *a, const void *b) {
  const cell_part *left = &((const corner_part *)a)->part, *right = &((const corner_part *)b)->part;
  return left->place != right->place ? left->place - right->place : left->soil - right->soil;
}

static talik_status measure_cells(arena *memory, network *net) {
  /* At an outline there is no such neighbour, so a corner keeps this share of its triangle. */
  const double least_share = 1.0 / 60;
  const mesh *grid = net->grid;
  const int count = 3 * net->cells.count;
  corner_part *corners;
  NEW(memory, corners, count);
  NEW(memory, net->parts, count);
  NEW(memory, net->first_part, net->count + 1);
  for (int i = 0; i < count; i++) {
    const triangle *cell = &net->cells.triangles[i / 3];
    double x = 0; /* of the centroid */
    for (int k = 0; k < 3; k++)
      x += grid->nodes[cell->nodes[k]].x / 3;
    corners[i] = (corner_part){
        {net->place_of[cell->nodes[i % 3]], cell->soil, corner_volume(net, cell, i % 3)},
        least_share * ring_of(net, x) * triangle_area(grid, cell)};
  }
  qsort(corners, (size_t)count, sizeof *corners, by_place);
  for (int i = 0; i < count; i++) {
    cell_part part = corners[i].part;
    if (i + 1 < count && by_place(&corners[i], &corners[i + 1]) == 0) {
      corners[i + 1].part.volume += part.volume;
      corners[i + 1].least_volume += corners[i].least_volume;
      continue;
    }
    part.volume = fmax(part.volume, corners[i].least_volume);
    net->parts[net->part_count++] = part;
    net->first_part[part.place + 1] = net->part_count;
  }
  return TALIK_OK;
}

talik_status network_build(arena *memory, const mesh *grid, const int *soil_of,
                           bool is_axisymmetric, network *net) {
  *net = (network){.grid = grid, .is_axisymmetric = is_axisymmetric, .count = grid->node_count};
  TRY(triangulate(memory, grid, soil_of, &net->cells));
  TRY(order_nodes(memory, net));
  TRY(measure_cells(memory, net));
  return link_nodes(memory, net);
}

int network_part(const network *net, int place, int soil) {
  for (int p = net->first_part[place]; p < net->first_part[place + 1]; p++)
    if (net->parts[p].soil == soil)
      return p;
  return -1;
}

void network_faces(const network *net, int side, cell_face faces[FACES_OF_SIDE]) {
  static const int ends[FACES_OF_SIDE][2] = {{0, 1}, {1, 0}, {1, 2}, {2, 1}};
  int nodes[3];
  mesh_side_nodes(net->grid, side, nodes);
  for (int k = 0; k < FACES_OF_SIDE; k++) {
    const point at = net->grid->nodes[nodes[ends[k][0]]], to = net->grid->nodes[nodes[ends[k][1]]];
    faces[k] =
        (cell_face){net->place_of[nodes[ends[k][0]]],
                    at,
                    {(at.x + to.x) / 2, (at.y + to.y) / 2},
                    ring_of(net, (2 * at.x + to.x) / 3) * hypot(to.x - at.x, to.y - at.y) / 2};
  }
}

bool network_locate(const network *net, point where, network_spot *found) {
  const double slack = 1e-3; /* of a triangle's size, for a drawing's rounding */
  double best = -slack;
  where.y -= 1e-9 * mesh_extent(net->grid);
  for (const triangle *cell = net->cells.triangles; cell < net->cells.triangles + net->cells.count;
       cell++) {
    network_spot spot = {.soil = cell->soil};
    double whole = 0, least = INFINITY;
    for (int k = 0; k < 3; k++) {
      const point a = net->grid->nodes[cell->nodes[(k + 1) % 3]],
                  b = net->grid->nodes[cell->nodes[(k + 2) % 3]];
      spot.weights[k] = (a.x - where.x) * (b.y - where.y) - (a.y - where.y) * (b.x - where.x);
      spot.places[k] = net->place_of[cell->nodes[k]];
      whole += spot.weights[k];
      least = spot.weights[k] < least ? spot.weights[k] : least;
    }
    if (least <= best * whole)
      continue;
    best = least / whole;
    for (int k = 0; k < 3; k++)
      spot.weights[k] /= whole;
    *found = spot;
  }
  return best > -slack;
}
