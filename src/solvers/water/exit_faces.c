/* A face may be far smaller than an element. All of its water then leaves by one node, or by the
 * last node under a pond, and the ground beside it seems dry. */
#include "solvers/water/exit_faces.h"

/* A face gets at least so many elements along it. */
enum { ELEMENTS_OF_FACE = 4 };

/* No side that is shorter than this share of the mesh's extent is split. The boundary conditions
 * tell points apart down to a millionth. */
static const double shortest_side = 2e-5;

typedef struct {
  int parent;      /* the nodes of a face form a tree, whose root holds the sums */
  bool is_exit;    /* of the node itself */
  double length;   /* between its nodes */
  double aperture; /* its flow over the permeability: its length under a gradient of 1 */
} face_node;

static int root_of(face_node *nodes, int n) {
  while (nodes[n].parent != n)
    n = nodes[n].parent = nodes[nodes[n].parent].parent;
  return n;
}

static double distance(const mesh *grid, int a, int b) {
  return hypot(grid->nodes[a].x - grid->nodes[b].x, grid->nodes[a].y - grid->nodes[b].y);
}

/* The two ends of each half of the outline's sides, and then the same backwards. */
static void half_side(const mesh *grid, int index, int ends[2]) {
  int nodes[3];
  mesh_side_nodes(grid, grid->boundary.members[index / 4], nodes);
  ends[index % 2] = nodes[index / 2 % 2];
  ends[1 - index % 2] = nodes[index / 2 % 2 + 1];
}

static talik_status find_faces(arena *scratch, const seepage_net *net, const seepage_heads *state,
                               face_node *nodes) {
  const mesh *grid = net->given;
  double *permeability; /* [node] the largest around it */
  int ends[2];
  NEW(scratch, permeability, net->grid->node_count);
  for (int i = 0; i < 3 * net->cells.count; i++) {
    double *own = &permeability[net->cells.triangles[i / 3].nodes[i % 3]];
    *own = fmax(*own, sqrt(net->permeability[i / 3][0] * net->permeability[i / 3][1]));
  }
  for (int n = 0; n < grid->node_count; n++)
    nodes[n].parent = n;
  for (int i = 0; i < 4 * grid->boundary.count; i++) {
    half_side(grid, i, ends);
    const int n = ends[0];
    if (state->is_held[n] && state->outflow[n] < 0 &&
        (net->gates[n] == GATE_SEEPS || net->gates[ends[1]] == GATE_SEEPS))
      nodes[n] = (face_node){n, true, 0, -state->outflow[n] / permeability[n]};
  }
  for (int i = 0; i < 4 * grid->boundary.count; i += 2) {
    half_side(grid, i, ends);
    const int first = root_of(nodes, ends[0]), second = root_of(nodes, ends[1]);
    if (!nodes[ends[0]].is_exit || !nodes[ends[1]].is_exit || first == second)
      continue;
    nodes[second].parent = first;
    nodes[first].length += nodes[second].length + distance(grid, ends[0], ends[1]);
    nodes[first].aperture += nodes[second].aperture;
  }
  return TALIK_OK;
}

talik_status mark_exit_faces(arena *scratch, const seepage_net *net, const seepage_heads *state,
                             bool *marked) {
  const mesh *grid = net->given;
  const double shortest = shortest_side * mesh_extent(grid);
  face_node *nodes;
  NEW(scratch, nodes, grid->node_count);
  TRY(find_faces(scratch, net, state, nodes));
  for (int i = 0; i < 3 * grid->boundary.count; i++) {
    const int side = grid->boundary.members[i / 3];
    int on_side[3];
    mesh_side_nodes(grid, side, on_side);
    const face_node *face = &nodes[root_of(nodes, on_side[i % 3])];
    if (face->aperture > shortest / ELEMENTS_OF_FACE &&
        distance(grid, on_side[0], on_side[2]) > fmax(shortest, face->length / ELEMENTS_OF_FACE))
      marked[side / Q8_SIDES] = true;
  }
  return TALIK_OK;
}
