/* A mesh as volumes at its nodes, joined by links: finite volumes on the Voronoi cells of a
 * triangulation. It knows nothing of what flows through it. */
#pragma once

#include "numerics/linear/network_solver.h"
#include "solvers/network/triangulation.h"

/* The share of a node's cell that lies in one soil. */
typedef struct {
  int place, soil;
  double volume;
} cell_part;

typedef struct {
  int soil;
  int parts[2];       /* at its low and its high end */
  double shape;       /* the conductance for a conductivity of 1 */
  double plane_shape; /* the same in a plane section */
} link_facts;

typedef struct {
  const mesh *grid;
  bool is_axisymmetric; /* about x = 0; areas and volumes are then those of whole rings */
  triangulation cells;
  int count;     /* of places, which are the mesh's nodes from the top down */
  int *place_of; /* [node] */
  int *node_at;  /* [place] */
  int link_count, part_count;
  network_link *links; /* their weights are for the user to set */
  link_facts *facts;   /* [link_count] */
  cell_part *parts;    /* in the order of their places */
  int *first_part;     /* [place], and one more */
} network;

/* `soil_of` is by element. */
talik_status network_build(arena *memory, const mesh *grid, const int *soil_of,
                           bool is_axisymmetric, network *net);

static inline point network_point(const network *net, int place) {
  return net->grid->nodes[net->node_at[place]];
}

/* The part of a place's cell in a soil, or -1. */
int network_part(const network *net, int place, int soil);

/* Where a cell meets the outline. */
typedef struct {
  int place;
  point from, to;
  double area;
} cell_face;

enum { FACES_OF_SIDE = 4 };
void network_faces(const network *net, int side, cell_face faces[FACES_OF_SIDE]);

/* A point, by the corners of its triangle. */
typedef struct {
  int soil, places[3];
  double weights[3];
} network_spot;

/* False if the point lies outside the ground. On a line between soils, it takes the lower one. */
bool network_locate(const network *net, point where, network_spot *found);

static inline double network_value(const network_spot *spot, const double *by_place) {
  return spot->weights[0] * by_place[spot->places[0]] +
         spot->weights[1] * by_place[spot->places[1]] +
         spot->weights[2] * by_place[spot->places[2]];
}
