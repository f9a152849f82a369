#include "solvers/water/seepage_links.h"

#include "ground/geometry/pair_table.h"
#include "solvers/water/seepage_cells.h"
#include "solvers/water/seepage_gates.h"

/* A link with less than this share of its triangles' permeability lies opposite right angles. */
static const double least_shape = 1e-9;

static talik_status link_nodes(arena *memory, seepage_net *net) {
  pair_table known = {0};
  double *scale; /* [link] */
  NEW(memory, net->links, 3 * net->cells.count);
  NEW(memory, scale, 3 * net->cells.count);
  NEW(memory, net->link_of, net->cells.count);
  for (int i = 0; i < 3 * net->cells.count; i++) {
    const int t = i / 3, *nodes = net->cells.triangles[t].nodes;
    const int from = nodes[(i + 1) % 3], to = nodes[(i + 2) % 3];
    int *index;
    TRY(pair_value(memory, &known, from, to, &index));
    if (*index < 0) {
      *index = net->link_count++;
      net->links[*index] = (seepage_link){{from, to}, 0, fmin(net->level[from], net->level[to])};
    }
    net->link_of[t][i % 3] = *index;
    net->links[*index].conductance += seepage_side_conductance(net, t, i % 3);
    scale[*index] += fmin(net->permeability[t][0], net->permeability[t][1]);
  }
  for (int l = 0; l < net->link_count; l++)
    if (net->links[l].conductance <= least_shape * scale[l])
      net->links[l].sill = INFINITY;
  return TALIK_OK;
}

static talik_status list_links(arena *memory, seepage_net *net) {
  int *filled;
  NEW(memory, net->first_link, net->grid->node_count + 1);
  NEW(memory, net->node_links, 2 * net->link_count);
  NEW(memory, filled, net->grid->node_count);
  for (int i = 0; i < 2 * net->link_count; i++)
    net->first_link[net->links[i / 2].ends[i % 2] + 1]++;
  for (int n = 0; n < net->grid->node_count; n++)
    net->first_link[n + 1] += net->first_link[n];
  for (int i = 0; i < 2 * net->link_count; i++) {
    const int node = net->links[i / 2].ends[i % 2];
    net->node_links[net->first_link[node] + filled[node]++] = i / 2;
  }
  return TALIK_OK;
}

/* Ground that frost cuts off from every head is dry. */
static talik_status find_dry_nodes(arena *memory, seepage_net *net) {
  bool *is_reached;
  int *queue, count = 0;
  NEW(memory, is_reached, net->grid->node_count);
  NEW(memory, queue, net->grid->node_count);
  for (int n = 0; n < net->grid->node_count; n++)
    if (net->gates[n] == GATE_HELD)
      is_reached[queue[count++] = n] = true;
  for (int next = 0; next < count; next++)
    for (int i = net->first_link[queue[next]]; i < net->first_link[queue[next] + 1]; i++) {
      const seepage_link *link = &net->links[net->node_links[i]];
      const int other = link_other_end(link, queue[next]);
      if (link->sill < INFINITY && !is_reached[other])
        is_reached[queue[count++] = other] = true;
    }
  for (int n = 0; n < net->grid->node_count; n++)
    if (!is_reached[n])
      net->gates[n] = GATE_DRY;
  for (seepage_link *link = net->links; link < net->links + net->link_count; link++)
    if (!is_reached[link->ends[0]])
      link->sill = INFINITY;
  return TALIK_OK;
}

talik_status seepage_net_build(arena *memory, const site *ground, const point_field *temperature,
                               const mesh *grid, seepage_net *net, talik_error *error) {
  *net = (seepage_net){.given = grid};
  TRY(site_assign_materials(memory, ground, grid, &net->material_of, error));
  TRY(seepage_make_cells(memory, ground, temperature, net, error));
  NEW(memory, net->level, net->grid->node_count);
  for (int n = 0; n < net->grid->node_count; n++)
    net->level[n] = net->grid->nodes[n].y - grid->lowest.y;
  TRY(link_nodes(memory, net));
  TRY(list_links(memory, net));
  TRY(seepage_set_gates(memory, ground, net, error));
  return find_dry_nodes(memory, net);
}
