/* The ground as water sees it: a network whose links have a conductance and a sill. */
#pragma once

#include "ground/site/field.h"
#include "solvers/network/network.h"

typedef enum {
  NO_FLOW,      /* inside the ground, or on an impermeable boundary */
  SEEPAGE_FACE, /* water may leave at no pressure */
  FIXED_HEAD,
  CUT_OFF /* no water can reach it */
} boundary_condition;

/* A node that the mesh lacks, at a share of the way between two earlier ones. */
typedef struct {
  int ends[2];
  double share;
  bool is_on_outline;
} added_node;

/* Heads and levels are counted from the mesh's lowest point, which keeps their digits. */
typedef struct {
  /* Its soils are the materials. A link's weight is its conductance, which is negative opposite a
   * blunt angle that is left. */
  network cells;
  added_node *added;         /* in the order of their nodes, which follow the mesh's */
  int *material_of;          /* [element] */
  double (*permeability)[2]; /* [triangle] along x and y, times its thawed share */
  /* [link] the level that water must pass to enter it: its lower end. +∞ shuts the link, and −∞
   * keeps it full. */
  double *sill;
  boundary_condition *conditions; /* [cell], as are the rest */
  double *given_head;             /* the head on its boundary, or NaN */
  double *seal_head;              /* of the pond on its sealed surface, or NaN */
  bool *is_sealed;                /* on a sealed part of the surface */
  double *level;
} seepage_net;

/* Of the two links on a line between soils, the first carries all the flow. A negative conductance
 * is then often made good by the other soil's. */
static inline int link_of_side(const seepage_net *net, int side) {
  const int other = side_across(&net->cells.triangles, side), *links = net->cells.link_of;
  return other >= 0 && links[other] < links[side] ? links[other] : links[side];
}

static inline double head_over(double head, double sill) {
  return head > sill ? head : sill;
}

/* From the link's low cell to its high one. */
static inline double link_flow(const seepage_net *net, int index, const double *head) {
  const network_link *link = &net->cells.links[index];
  const double sill = net->sill[index];
  if (sill == INFINITY)
    return 0;
  return link->weight * (head_over(head[link->low], sill) - head_over(head[link->high], sill));
}

/* From the start of a triangle's side to its end. */
static inline double side_flow(const seepage_net *net, int side, const double *head) {
  const int index = link_of_side(net, side);
  const double flow = link_flow(net, index, head);
  return net->cells.links[index].low == side_start(&net->cells.triangles, side) ? flow : -flow;
}
