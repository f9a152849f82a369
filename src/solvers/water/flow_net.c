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
  const network *cells;
  const triangle_mesh *triangles;
  const seepage_heads *state;
  double *head; /* [cell] as a level, and carried on into dry ground */
  double near;
  seepage_flow *flow;
} survey;

static double pressure_head(const survey *job, int cell) {
  return job->head[cell] - network_point(job->cells, cell).y;
}

/* Adds `shift` to the cells' values at the mesh's nodes. */
static talik_status at_nodes(const survey *job, const double *by_cell, double shift,
                             double **nodal) {
  NEW(job->memory, *nodal, job->cells->grid->node_count);
  for (int n = 0; n < job->cells->grid->node_count; n++)
    (*nodal)[n] = by_cell[job->cells->cell_of[n]] + shift;
  return TALIK_OK;
}

/* The solver leaves a dry cell at the level of its lowest link. Beyond the first ring it takes the
 * head of the ground below instead, so that the pressure falls evenly through the water table. */
static talik_status extend_upwards(const survey *job) {
  const network *cells = job->cells;
  const boundary_condition *conditions = job->net->conditions;
  int *ring, *queue, count = 0; /* [cell] 1 if it is wet, and so on outwards */
  NEW(job->scratch, ring, cells->count);
  NEW(job->scratch, queue, cells->count);
  for (int n = 0; n < cells->count; n++)
    if (conditions[n] != CUT_OFF && pressure_head(job, n) > -job->near)
      ring[queue[count++] = n] = 1;
  for (int next = 0; next < count; next++) {
    const int cell = queue[next];
    double sum = 0, inner = 0;
    for (int i = cells->first_end[cell]; i < cells->first_end[cell + 1]; i++) {
      const int other = network_cell_at(cells, cells->ends[i] ^ 1);
      if (ring[other] == 0 && conditions[other] != CUT_OFF) {
        ring[queue[count++] = other] = ring[cell] + 1;
      } else if (ring[other] > 0 && ring[other] < ring[cell]) {
        sum += job->head[other];
        inner++;
      }
    }
    if (ring[cell] > 2)
      job->head[cell] = fmin(job->head[cell], sum / inner);
  }
  return TALIK_OK;
}

/* A frozen cell beside wet ground takes the head there, so that the pressure holds up to the front.
 * Any other dry cell stands a little above its head. */
static talik_status set_heads(const survey *job) {
  const seepage_net *net = job->net;
  const network *cells = job->cells;
  const mesh *grid = cells->grid;
  double *head = job->head;
  bool *is_thawed;
  NEW(job->scratch, is_thawed, cells->count);
  for (int side = 0; side < 3 * job->triangles->count; side++)
    is_thawed[side_start(job->triangles, side)] |= net->permeability[side / 3][0] > 0;
  for (int n = 0; n < cells->count; n++)
    head[n] = network_point(cells, n).y +
              (net->conditions[n] == CUT_OFF ? -job->near : job->state->head[n] - net->level[n]);
  TRY(extend_upwards(job));
  for (int i = 0; i < Q8_NODES * Q8_NODES * grid->element_count; i++) {
    const int *nodes = grid->elements[i / (Q8_NODES * Q8_NODES)];
    const int frozen = cells->cell_of[nodes[i / Q8_NODES % Q8_NODES]];
    const int wet = cells->cell_of[nodes[i % Q8_NODES]];
    if (!is_thawed[frozen] && net->conditions[frozen] == CUT_OFF && is_thawed[wet] &&
        pressure_head(job, wet) > job->near)
      head[frozen] = fmax(head[frozen], head[wet]);
  }
  for (int i = 0; i < 3 * grid->boundary.count; i++) { /* it is no pond that stands there */
    int on_side[3];
    network_side_cells(cells, grid->boundary.members[i / 3], on_side);
    const int cell = on_side[i % 3];
    if (net->conditions[cell] == CUT_OFF &&
        network_point(cells, on_side[0]).x > network_point(cells, on_side[2]).x)
      head[cell] = fmin(head[cell], network_point(cells, cell).y);
  }
  job->flow->is_dry = true;
  for (int n = 0; n < cells->count; n++)
    job->flow->is_dry = job->flow->is_dry && !(is_thawed[n] && net->conditions[n] != CUT_OFF);
  return at_nodes(job, head, 0, &job->flow->head);
}

static void sum_flows(const survey *job) {
  const network *cells = job->cells;
  seepage_flow *flow = job->flow;
  double noise = 0;
  for (int n = 0; n < cells->count; n++) {
    if (!job->state->is_held[n])
      continue;
    flow->inflow += fmax(0, job->state->outflow[n]);
    flow->outflow += fmax(0, -job->state->outflow[n]);
  }
  for (int l = 0; l < cells->link_count; l++)
    if (job->net->sill[l] < INFINITY)
      noise +=
          8 * DBL_EPSILON * fabs(cells->links[l].weight * job->state->head[cells->links[l].low]);
  if (fmin(flow->inflow, flow->outflow) <= noise)
    flow->inflow = flow->outflow = 0;
}

/* The stream function is constant in a triangle, and steps by a link's flow across that link. The
 * outline takes the values outside it, which are exact. */
static talik_status set_stream(const survey *job) {
  const triangle_mesh *triangles = job->triangles;
  double *within, (*sums)[2][2], *stream, least = INFINITY; /* [cell][is outside][sum, count] */
  int *queue, count = 1;
  bool *is_known;
  NEW(job->scratch, within, triangles->count);
  NEW(job->scratch, is_known, triangles->count);
  NEW(job->scratch, queue, triangles->count);
  NEW(job->scratch, sums, job->cells->count);
  NEW(job->scratch, stream, job->cells->count);
  is_known[0] = true;
  for (int i = 0; i < 3 * count; i++) {
    const int t = queue[i / 3], side = 3 * t + i % 3, other = side_across(triangles, side);
    const double across =
        job->flow->inflow > 0 ? within[t] - side_flow(job->net, side, job->state->head) : 0;
    if (other >= 0 && !is_known[other / 3]) {
      is_known[queue[count++] = other / 3] = true;
      within[other / 3] = across;
    }
    for (int k = 0; k < 2; k++) {
      double *sum = sums[side_start(triangles, k ? side_next(side) : side)][other < 0];
      sum[0] += other < 0 ? across : within[t];
      sum[1]++;
    }
  }
  for (int n = 0; n < job->cells->count; n++) {
    const double *sum = sums[n][sums[n][1][1] > 0];
    stream[n] = sum[1] > 0 ? sum[0] / sum[1] : 0;
    least = fmin(least, stream[n]);
  }
  return at_nodes(job, stream, -least, &job->flow->stream);
}

/* The fall of the head towards a side of the outline, or NaN if no water leaves there. */
static double exit_gradient_at(const survey *job, int side) {
  const triangle_mesh *triangles = job->triangles;
  const int ends[] = {side_start(triangles, side), side_start(triangles, side_next(side))};
  const int apex = side_start(triangles, side_previous(side));
  const double *head = job->state->head;
  if (side_across(triangles, side) >= 0 || job->net->permeability[side / 3][0] == 0)
    return NAN;
  for (int k = 0; k < 2; k++)
    if (!job->state->is_held[ends[k]] || !(job->state->outflow[ends[k]] < 0))
      return NAN;
  const point a = network_point(job->cells, ends[0]), b = network_point(job->cells, ends[1]);
  const point c = network_point(job->cells, apex);
  const double length = side_length(triangles, side);
  const double along = ((c.x - a.x) * (b.x - a.x) + (c.y - a.y) * (b.y - a.y)) / length / length;
  const double at_foot = head[ends[0]] + along * (head[ends[1]] - head[ends[0]]);
  return fmax(0, head[apex] - at_foot) * length / (2 * face_area(triangles, side / 3));
}

static talik_status find_exit_gradient(const survey *job) {
  const triangle_mesh *triangles = job->triangles;
  seepage_flow *flow = job->flow;
  const double height = flow->grid->highest.y - flow->grid->lowest.y;
  double(*exits)[2]; /* [material] length and flow */
  int materials = 1;
  for (int t = 0; t < triangles->count; t++)
    materials = triangles->faces[t].zone < materials ? materials : triangles->faces[t].zone + 1;
  NEW(job->scratch, exits, materials);
  for (int pass = 0; pass < 2 && flow->outflow > 0; pass++)
    for (int side = 0; side < 3 * triangles->count; side++) {
      const double gradient = exit_gradient_at(job, side);
      double *own = exits[triangles->faces[side / 3].zone];
      if (isnan(gradient))
        continue;
      if (pass == 0) {
        own[0] += side_length(triangles, side);
        own[1] += side_length(triangles, side) * gradient * job->net->permeability[side / 3][0];
      } else if (!(gradient <= flow->exit_gradient) &&
                 (own[0] > least_exit * height || own[1] > least_exit * flow->outflow)) {
        flow->exit_gradient = gradient;
        flow->exit_point = point_between(corner_point(triangles, side),
                                         corner_point(triangles, side_next(side)), 0.5);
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
  for (int t = 0; t < job->triangles->count; t++) {
    const int *cells = job->triangles->faces[t].corner;
    point cuts[2];
    int count = 0;
    for (int k = 0; k < 3 && count < 2 && net->permeability[t][0] > 0; k++) {
      const point a = network_point(job->cells, cells[k]),
                  b = network_point(job->cells, cells[(k + 1) % 3]);
      const double from = pressure_head(job, cells[k]) - job->near;
      const double to = pressure_head(job, cells[(k + 1) % 3]) - job->near;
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
static double pond_head(const survey *job, int cell) {
  const seepage_net *net = job->net;
  if (net->conditions[cell] == FIXED_HEAD)
    return net->given_head[cell];
  return net->seal_head[cell] > net->level[cell] - job->near ? net->seal_head[cell] : NAN;
}

/* A pond that ends above the ground has a seepage face beside it, lower than its head. The jump
 * draws a flow of the order of its height times the permeability. */
static void find_worst_places(const survey *job) {
  const seepage_net *net = job->net;
  seepage_flow *flow = job->flow;
  for (int i = 0; i < 6 * job->triangles->count; i++) {
    if (side_across(job->triangles, i / 2) >= 0)
      continue;
    const int ends[] = {side_start(job->triangles, i / 2),
                        side_start(job->triangles, side_next(i / 2))};
    const int own = ends[i % 2], other = ends[1 - i % 2];
    const double wall = pond_head(job, own) - fmax(net->level[own], net->level[other]);
    const double uplift = pressure_head(job, own) - fmax(0, pond_head(job, own) - net->level[own]);
    const bool is_notable = wall > NOTABLE_WATER * (flow->grid->highest.y - flow->grid->lowest.y) ||
                            wall * net->permeability[i / 6][0] > least_leak * flow->outflow;
    if (net->conditions[other] == SEEPAGE_FACE && is_notable && flow->outflow > 0 &&
        -job->state->outflow[other] > least_leak * flow->outflow &&
        wall > flow->wall_of_water.height)
      flow->wall_of_water = (water_height){wall, network_point(job->cells, own)};
    if (net->is_sealed[own] && uplift > flow->uplift.height)
      flow->uplift = (water_height){uplift, network_point(job->cells, own)};
  }
}

static talik_status trace_ponds(const survey *job) {
  const triangle_mesh *triangles = job->triangles;
  for (int side = 0; side < 3 * triangles->count; side++) {
    const point right = corner_point(triangles, side),
                left = corner_point(triangles, side_next(side));
    const double head = pond_head(job, side_start(triangles, side));
    const double level = job->flow->grid->lowest.y + head;
    if (side_across(triangles, side) < 0 && right.x > left.x &&
        head == pond_head(job, side_start(triangles, side_next(side))))
      TRY(add_piece(job, (point){left.x, level}, (point){right.x, level}));
  }
  return TALIK_OK;
}

talik_status flow_net_measure(arena *memory, const seepage_net *net, const seepage_heads *state,
                              seepage_flow *flow) {
  const mesh *grid = net->cells.grid;
  survey job = {memory,
                .net = net,
                .cells = &net->cells,
                .triangles = &net->cells.triangles,
                .state = state,
                .near = rounding * mesh_extent(grid),
                .flow = flow};
  *flow = (seepage_flow){.grid = grid, .exit_gradient = NAN, .factor_error = NAN};
  NEW_ARENA(memory, job.scratch);
  NEW(job.scratch, job.head, net->cells.count);
  NEW(memory, flow->material_of, grid->element_count);
  COPY(flow->material_of, net->material_of, grid->element_count);
  TRY(at_nodes(&job, net->seal_head, grid->lowest.y, &flow->pond_head));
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
