#include "solvers/water/flow_net.h"

#include <float.h>

/* Pressure heads below this share of the mesh's extent are rounding. */
static const double rounding = 1e-8;

/* An exit that is shorter than this share of the mesh's height, and that passes less than this
 * share of the flow, is the top of a cut-off wall. */
static const double least_exit = 0.02;

/* Ground beside a pond that passes less than this share of the flow is the top of a wall. */
static const double least_leak = 0.01;

typedef struct {
  arena *memory, *scratch;
  const seepage_net *net;
  const seepage_heads *state;
  int (*beside)[2]; /* [link] 3 × triangle + corner, to its left and its right; -1 outside */
  double near;
  seepage_flow *flow;
} survey;

static double pressure_head(const survey *job, int node) {
  return job->flow->head[node] - job->net->grid->nodes[node].y;
}

/* The solver leaves a dry node at the level of its lowest link. Beyond the first ring it takes the
 * head of the ground below instead, so that the pressure falls evenly through the water table. */
static talik_status extend_upwards(const survey *job, double *head) {
  const seepage_net *net = job->net;
  int *ring, *queue, count = 0; /* [node] 1 if it is wet, and so on outwards */
  NEW(job->scratch, ring, net->grid->node_count);
  NEW(job->scratch, queue, net->grid->node_count);
  for (int n = 0; n < net->grid->node_count; n++)
    if (net->gates[n] != GATE_DRY && head[n] > net->grid->nodes[n].y - job->near)
      ring[queue[count++] = n] = 1;
  for (int next = 0; next < count; next++) {
    const int node = queue[next];
    double sum = 0, inner = 0;
    for (int i = net->first_link[node]; i < net->first_link[node + 1]; i++) {
      const int other = link_other_end(&net->links[net->node_links[i]], node);
      if (ring[other] == 0 && net->gates[other] != GATE_DRY) {
        ring[queue[count++] = other] = ring[node] + 1;
      } else if (ring[other] > 0 && ring[other] < ring[node]) {
        sum += head[other];
        inner++;
      }
    }
    if (ring[node] > 2)
      head[node] = fmin(head[node], sum / inner);
  }
  return TALIK_OK;
}

/* A frozen node beside wet ground takes the head there, so that the pressure holds up to the front.
 * Any other dry node stands a little above its head. */
static talik_status set_heads(const survey *job) {
  const seepage_net *net = job->net;
  const mesh *grid = net->grid;
  double *head;
  bool *is_thawed;
  NEW(job->memory, head, grid->node_count);
  NEW(job->scratch, is_thawed, grid->node_count);
  for (int i = 0; i < 3 * net->cells.count; i++)
    is_thawed[net->cells.triangles[i / 3].nodes[i % 3]] |= net->permeability[i / 3][0] > 0;
  for (int n = 0; n < grid->node_count; n++)
    head[n] = grid->nodes[n].y +
              (net->gates[n] == GATE_DRY ? -job->near : job->state->head[n] - net->level[n]);
  TRY(extend_upwards(job, head));
  for (int i = 0; i < Q8_NODES * Q8_NODES * grid->element_count; i++) {
    const int *nodes = grid->elements[i / (Q8_NODES * Q8_NODES)];
    const int frozen = nodes[i / Q8_NODES % Q8_NODES], wet = nodes[i % Q8_NODES];
    if (!is_thawed[frozen] && net->gates[frozen] == GATE_DRY && is_thawed[wet] &&
        head[wet] > grid->nodes[wet].y + job->near)
      head[frozen] = fmax(head[frozen], head[wet]);
  }
  for (int i = 0; i < 3 * grid->boundary.count; i++) { /* it is no pond that stands there */
    int nodes[3];
    mesh_side_nodes(grid, grid->boundary.members[i / 3], nodes);
    const int node = nodes[i % 3];
    if (net->gates[node] == GATE_DRY && grid->nodes[nodes[0]].x > grid->nodes[nodes[2]].x)
      head[node] = fmin(head[node], grid->nodes[node].y);
  }
  job->flow->head = head;
  job->flow->is_dry = true;
  for (int n = 0; n < grid->node_count; n++)
    job->flow->is_dry = job->flow->is_dry && !(is_thawed[n] && net->gates[n] != GATE_DRY);
  return TALIK_OK;
}

static void sum_flows(const survey *job) {
  const seepage_net *net = job->net;
  seepage_flow *flow = job->flow;
  double noise = 0;
  for (int n = 0; n < net->grid->node_count; n++) {
    if (!job->state->is_held[n])
      continue;
    flow->inflow += fmax(0, job->state->outflow[n]);
    flow->outflow += fmax(0, -job->state->outflow[n]);
  }
  for (const seepage_link *link = net->links; link < net->links + net->link_count; link++)
    if (link->sill < INFINITY)
      noise += 8 * DBL_EPSILON * fabs(link->conductance * job->state->head[link->ends[0]]);
  if (fmin(flow->inflow, flow->outflow) <= noise)
    flow->inflow = flow->outflow = 0;
}

/* The stream function is constant in a triangle, and steps by a link's flow across that link. The
 * outline takes the values outside it, which are exact. */
static talik_status set_stream(const survey *job) {
  const seepage_net *net = job->net;
  const int nodes = net->grid->node_count;
  double *within, (*sums)[2][2], *stream, least = INFINITY; /* [node][is outside][sum, count] */
  int *queue, count = 1;
  bool *is_known;
  NEW(job->scratch, within, net->cells.count);
  NEW(job->scratch, is_known, net->cells.count);
  NEW(job->scratch, queue, net->cells.count);
  NEW(job->scratch, sums, nodes);
  NEW(job->memory, stream, nodes);
  is_known[0] = true;
  for (int i = 0; i < 3 * count; i++) {
    const int t = queue[i / 3], index = net->link_of[t][i % 3];
    const seepage_link *link = &net->links[index];
    const bool is_left = job->beside[index][0] / 3 == t;
    const int other = job->beside[index][is_left];
    const double across = within[t] + (is_left ? -1 : 1) * link_flow(link, job->state->head);
    if (other >= 0 && !is_known[other / 3]) {
      is_known[queue[count++] = other / 3] = true;
      within[other / 3] = across;
    }
    for (int k = 0; k < 2; k++) {
      sums[link->ends[k]][other < 0][0] += other < 0 ? across : within[t];
      sums[link->ends[k]][other < 0][1]++;
    }
  }
  for (int n = 0; n < nodes; n++) {
    const double *sum = sums[n][sums[n][1][1] > 0];
    stream[n] = sum[1] > 0 ? sum[0] / sum[1] : 0;
    least = fmin(least, stream[n]);
  }
  for (int n = 0; n < nodes; n++)
    stream[n] = job->flow->inflow > 0 ? stream[n] - least : 0;
  job->flow->stream = stream;
  return TALIK_OK;
}

/* The fall of the head towards a link of the outline, or NaN if no water leaves there. */
static double exit_gradient_at(const survey *job, int index, double *length) {
  const seepage_net *net = job->net;
  const int *ends = net->links[index].ends, t = job->beside[index][0] / 3;
  const triangle *cell = &net->cells.triangles[t];
  const int apex = cell->nodes[job->beside[index][0] % 3];
  const double *head = job->state->head;
  if (job->beside[index][1] >= 0 || net->permeability[t][0] == 0)
    return NAN;
  for (int k = 0; k < 2; k++)
    if (!job->state->is_held[ends[k]] || !(job->state->outflow[ends[k]] < 0))
      return NAN;
  const point a = net->grid->nodes[ends[0]], b = net->grid->nodes[ends[1]];
  const point c = net->grid->nodes[apex];
  *length = hypot(b.x - a.x, b.y - a.y);
  const double along = ((c.x - a.x) * (b.x - a.x) + (c.y - a.y) * (b.y - a.y)) / *length / *length;
  const double at_foot = head[ends[0]] + along * (head[ends[1]] - head[ends[0]]);
  return fmax(0, head[apex] - at_foot) * *length / (2 * triangle_area(net->grid, cell));
}

static talik_status find_exit_gradient(const survey *job) {
  const seepage_net *net = job->net;
  seepage_flow *flow = job->flow;
  const double height = net->grid->highest.y - net->grid->lowest.y;
  double(*exits)[2]; /* [material] length and flow */
  int materials = 1;
  for (int t = 0; t < net->cells.count; t++)
    materials =
        net->cells.triangles[t].soil < materials ? materials : net->cells.triangles[t].soil + 1;
  NEW(job->scratch, exits, materials);
  for (int pass = 0; pass < 2 && flow->outflow > 0; pass++)
    for (int l = 0; l < net->link_count; l++) {
      double length = 0;
      const int t = job->beside[l][0] / 3;
      const double gradient = exit_gradient_at(job, l, &length);
      double *own = exits[net->cells.triangles[t].soil];
      if (isnan(gradient))
        continue;
      if (pass == 0) {
        own[0] += length;
        own[1] += length * gradient * net->permeability[t][0];
      } else if (!(gradient <= flow->exit_gradient) &&
                 (own[0] > least_exit * height || own[1] > least_exit * flow->outflow)) {
        const point a = net->grid->nodes[net->links[l].ends[0]];
        const point b = net->grid->nodes[net->links[l].ends[1]];
        flow->exit_gradient = gradient;
        flow->exit_point = (point){(a.x + b.x) / 2, (a.y + b.y) / 2};
      }
    }
  return TALIK_OK;
}

static talik_status add_piece(const survey *job, point from, point to) {
  seepage_flow *flow = job->flow;
  void *grown = arena_grow(job->memory, flow->water_line, flow->water_line_count, 2 * sizeof from);
  if (!grown)
    return TALIK_OUT_OF_MEMORY;
  flow->water_line = grown;
  flow->water_line[flow->water_line_count][0] = from;
  flow->water_line[flow->water_line_count++][1] = to;
  return TALIK_OK;
}

static talik_status trace_free_surface(const survey *job) {
  const seepage_net *net = job->net;
  for (int t = 0; t < net->cells.count; t++) {
    const int *nodes = net->cells.triangles[t].nodes;
    point cuts[2];
    int count = 0;
    for (int k = 0; k < 3 && count < 2 && net->permeability[t][0] > 0; k++) {
      const point a = net->grid->nodes[nodes[k]], b = net->grid->nodes[nodes[(k + 1) % 3]];
      const double from = pressure_head(job, nodes[k]) - job->near;
      const double to = pressure_head(job, nodes[(k + 1) % 3]) - job->near;
      if ((from > 0) != (to > 0))
        cuts[count++] =
            (point){a.x + (b.x - a.x) * from / (from - to), a.y + (b.y - a.y) * from / (from - to)};
    }
    if (count == 2)
      TRY(add_piece(job, cuts[0], cuts[1]));
  }
  return TALIK_OK;
}

/* NaN where no pond stands. */
static double pond_head(const survey *job, int node) {
  const seepage_net *net = job->net;
  if (net->gates[node] == GATE_HELD)
    return net->given_head[node];
  return net->lining_head[node] > net->level[node] - job->near ? net->lining_head[node] : NAN;
}

/* A pond that ends above the ground has a seepage face beside it, lower than its head. */
static void find_worst_places(const survey *job) {
  const seepage_net *net = job->net;
  seepage_flow *flow = job->flow;
  for (int i = 0; i < 2 * net->link_count; i++) {
    const int own = net->links[i / 2].ends[i % 2], other = net->links[i / 2].ends[1 - i % 2];
    const double wall = pond_head(job, own) - fmax(net->level[own], net->level[other]);
    const double uplift = pressure_head(job, own) - fmax(0, pond_head(job, own) - net->level[own]);
    if (job->beside[i / 2][1] >= 0)
      continue;
    if (net->gates[other] == GATE_SEEPS &&
        -job->state->outflow[other] > least_leak * flow->outflow &&
        wall > flow->wall_of_water.height)
      flow->wall_of_water = (water_height){wall, net->grid->nodes[own]};
    if (net->is_lined[own] && uplift > flow->uplift.height)
      flow->uplift = (water_height){uplift, net->grid->nodes[own]};
  }
}

static talik_status trace_ponds(const survey *job) {
  const seepage_net *net = job->net;
  for (int l = 0; l < net->link_count; l++) {
    const int *ends = net->links[l].ends;
    const point right = net->grid->nodes[ends[0]], left = net->grid->nodes[ends[1]];
    const double level = net->grid->lowest.y + pond_head(job, ends[0]);
    if (job->beside[l][1] < 0 && right.x > left.x &&
        pond_head(job, ends[0]) == pond_head(job, ends[1]))
      TRY(add_piece(job, (point){left.x, level}, (point){right.x, level}));
  }
  return TALIK_OK;
}

talik_status flow_net_measure(arena *memory, const seepage_net *net, const seepage_heads *state,
                              seepage_flow *flow) {
  survey job = {memory, .net = net, .state = state, .near = rounding * mesh_extent(net->grid),
                .flow = flow};
  *flow = (seepage_flow){.grid = net->given, .exit_gradient = NAN};
  NEW_ARENA(memory, job.scratch);
  NEW(memory, flow->material_of, net->grid->element_count);
  COPY(flow->material_of, net->material_of, net->grid->element_count);
  NEW(memory, flow->pond_head, net->given->node_count);
  for (int n = 0; n < net->given->node_count; n++)
    flow->pond_head[n] = net->lining_head[n] + net->given->lowest.y;
  NEW(job.scratch, job.beside, net->link_count);
  for (int l = 0; l < net->link_count; l++)
    job.beside[l][1] = -1;
  for (int i = 0; i < 3 * net->cells.count; i++) {
    const int index = net->link_of[i / 3][i % 3];
    job.beside[index][net->links[index].ends[0] != net->cells.triangles[i / 3].nodes[(i + 1) % 3]] =
        i;
  }
  TRY(set_heads(&job));
  sum_flows(&job);
  TRY(set_stream(&job));
  TRY(find_exit_gradient(&job));
  TRY(trace_free_surface(&job));
  TRY(trace_ponds(&job));
  find_worst_places(&job);
  arena_free(job.scratch);
  return TALIK_OK;
}
