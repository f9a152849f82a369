/* The ground as water sees it: the nodes of the mesh, joined by the links of its triangles. */
#pragma once

#include "ground/site/field.h"
#include "solvers/network/triangulation.h"

typedef enum {
  GATE_SHUT,  /* inside the ground, or on an impermeable boundary */
  GATE_SEEPS, /* water may leave at no pressure */
  GATE_HELD,  /* under a given head */
  GATE_DRY    /* no water can reach it */
} gate;

typedef struct {
  int ends[2];
  double conductance; /* negative opposite a blunt angle that is left */
  double sill; /* the level that water must pass to enter it: its lower end. +∞ shuts the link, and
                  -∞ keeps it full */
} seepage_link;

/* A node that the mesh lacks, at a share of the way between two earlier ones. */
typedef struct {
  int ends[2];
  double share;
  bool is_on_outline;
} added_node;

/* Heads and levels are counted from the mesh's lowest point, which keeps their digits. */
typedef struct {
  const mesh *given, *grid; /* the mesh, and a copy of it with the added nodes after its own */
  added_node *added;
  int *material_of; /* [element] */
  triangulation cells;
  double (*permeability)[2]; /* [triangle] along x and y, times its thawed share */
  int (*link_of)[3];         /* [triangle] opposite each corner */
  int link_count;
  seepage_link *links;
  int *first_link, *node_links; /* a node's links start at node_links[first_link[node]] */
  gate *gates;                  /* [node] */
  double *given_head;           /* [node] the head on its boundary, or NaN */
  double *lining_head;          /* [node] of the pond on its sealed surface, or NaN */
  bool *is_lined;               /* [node] on a sealed part of the surface */
  double *level;                /* [node] */
} seepage_net;

enum { TRIANGLES_OF_ELEMENT = 6 };

static inline int link_other_end(const seepage_link *link, int node) {
  return link->ends[link->ends[0] == node];
}

static inline double head_over(double head, double sill) {
  return head > sill ? head : sill;
}

/* From the link's first end to its second. */
static inline double link_flow(const seepage_link *link, const double *head) {
  if (link->sill == INFINITY)
    return 0;
  return link->conductance *
         (head_over(head[link->ends[0]], link->sill) - head_over(head[link->ends[1]], link->sill));
}
