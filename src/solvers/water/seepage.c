#include "solvers/water/seepage.h"

#include "base/team.h"
#include "ground/mesh/marking.h"
#include "ground/mesh/refine.h"
#include "ground/site/piezometers.h"
#include "solvers/water/flow_net.h"
#include "solvers/water/seepage_links.h"

enum { MOST_MESHES = 14 };

/* The elements with the largest errors are split, until they hold this share of the whole. */
static const double marked_share = 0.7;

/* The free surface adds up to this share of an element's height to the ground that conducts. */
static const double surface_smear = 0.1;

/* Pressure heads below this share of the mesh's extent are rounding. */
static const double rounding = 1e-8;

/* What an element dissipates in its saturated links, of which it has about half. A film that is
 * thinner than the element has little, and little error. */
static double saturated_power(const seepage_net *net, const double *head, int element) {
  double power = 0;
  for (int i = 0; i < 3 * TRIANGLES_OF_ELEMENT; i++) {
    const seepage_link *link =
        &net->links[net->link_of[TRIANGLES_OF_ELEMENT * element + i / 3][i % 3]];
    const int from = link->ends[0], to = link->ends[1];
    if (head[from] >= net->level[from] && head[to] >= net->level[to])
      power += link_flow(link, head) * (head[from] - head[to]) / 2;
  }
  return fmax(0, power);
}

/* The power that an element dissipates wrongly, over the water's unit weight: from the curvature of
 * the head along its sides, and from the free surface if that crosses it. */
static double element_error(const seepage_net *net, const double *head, int element) {
  const int *nodes = net->grid->elements[element];
  double permeability = 0, curvature = 0, wet[2] = {INFINITY, -INFINITY};
  point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
  bool is_wet[Q8_NODES], is_crossed = false;
  for (int k = 0; k < TRIANGLES_OF_ELEMENT; k++) {
    const double *own = net->permeability[TRIANGLES_OF_ELEMENT * element + k];
    permeability += sqrt(own[0] * own[1]) / TRIANGLES_OF_ELEMENT;
  }
  for (int n = 0; n < Q8_NODES; n++) {
    is_wet[n] = net->gates[nodes[n]] != GATE_DRY && head[nodes[n]] >= net->level[nodes[n]];
    is_crossed = is_crossed || !is_wet[n];
    box_extend(&low, &high, net->grid->nodes[nodes[n]]);
    wet[0] = is_wet[n] ? fmin(wet[0], head[nodes[n]]) : wet[0];
    wet[1] = is_wet[n] ? fmax(wet[1], head[nodes[n]]) : wet[1];
  }
  for (int s = 0; s < Q8_SIDES; s++) {
    const int next = (s + 1) % Q8_SIDES;
    if (is_wet[s] && is_wet[next] && is_wet[s + Q8_SIDES])
      curvature += pow(head[nodes[s + Q8_SIDES]] - (head[nodes[s]] + head[nodes[next]]) / 2, 2);
  }
  const double fall = is_crossed ? fmax(0, wet[1] - wet[0]) : 0;
  return fmin(permeability * (curvature / 3 + surface_smear * fall * (high.y - low.y)),
              saturated_power(net, head, element));
}

/* `share` is the errors' sum, over the power that the whole flow dissipates. */
static talik_status mark_errors(arena *memory, const seepage_net *net, const seepage_heads *state,
                                bool **marked, double *share) {
  const int count = net->grid->element_count;
  double *errors, total = 0, power = 0;
  NEW(memory, errors, count);
  NEW(memory, *marked, count);
  for (int e = 0; e < count; e++) {
    errors[e] = element_error(net, state->head, e);
    total += errors[e];
  }
  for (int n = 0; n < net->grid->node_count; n++)
    power += state->is_held[n] ? state->outflow[n] * state->head[n] : 0;
  *share = total / power;
  return mark_largest_errors(memory, count, errors, marked_share, *marked);
}

static talik_status sample_heads(arena *memory, const seepage_flow *flow, const mesh *grid,
                                 double **head) {
  point_field field;
  TRY(field_on_nodes(memory, flow->grid, flow->head, &field));
  NEW(memory, *head, grid->node_count);
  for (int n = 0; n < grid->node_count; n++)
    (*head)[n] = flow->grid == grid ? flow->head[n] : field_at(&field, grid->nodes[n]);
  return TALIK_OK;
}

typedef struct {
  arena *memory;
  const site *ground;
  const point_field *temperature;
  seepage_flow *flow;  /* on the last mesh that settled */
  bool *marked;        /* of that mesh */
  double *lining_head; /* [node of the first mesh] of the pond on a sealed surface, or NaN */
  double error_share;
  talik_error *error;
} seepage_run;

static talik_status keep_lining(seepage_run *run, const seepage_net *net) {
  NEW(run->memory, run->lining_head, net->given->node_count);
  COPY(run->lining_head, net->lining_head, net->given->node_count);
  return TALIK_OK;
}

/* The water on the ground has the pressure of that in it, unless a lining parts them. */
static talik_status add_ponds(const seepage_run *run, const mesh *grid, site_fields *fields) {
  double *pressure;
  NEW(run->memory, pressure, grid->node_count);
  for (int n = 0; n < grid->node_count; n++) {
    const double depth = run->lining_head[n] + grid->lowest.y - grid->nodes[n].y;
    pressure[n] = fields->water_pressure.nodal[n];
    if (!isnan(depth))
      pressure[n] =
          fmax(pressure[n],
               depth > rounding * mesh_extent(grid) ? run->ground->water_unit_weight * depth : 0);
  }
  fields->pond_pressure = fields->water_pressure;
  fields->pond_pressure.nodal = pressure;
  return TALIK_OK;
}

static talik_status solve_on(seepage_run *run, const mesh *grid, bool *is_settled) {
  arena *scratch;
  seepage_net net;
  seepage_heads state;
  double *start = NULL;
  NEW_ARENA(run->memory, scratch);
  TRY(seepage_net_build(scratch, run->ground, run->temperature, grid, &net, run->error));
  if (run->flow->grid)
    TRY(sample_heads(scratch, run->flow, net.grid, &start));
  else
    TRY(keep_lining(run, &net));
  for (int n = 0; start && n < net.grid->node_count; n++)
    start[n] -= grid->lowest.y;
  TRY(seepage_find_heads(scratch, &net, start, &state));
  const int iterations = run->flow->iterations + state.iterations;
  *is_settled = state.is_settled;
  if (state.is_settled) {
    TRY(flow_net_measure(run->memory, &net, &state, run->flow));
    TRY(mark_errors(run->memory, &net, &state, &run->marked, &run->error_share));
    run->flow->estimated_error = NAN;
  }
  run->flow->iterations = iterations;
  arena_free(scratch);
  return TALIK_OK;
}

/* The error is the larger of the elements' own estimate and twice the last change of the discharge.
 */
static talik_status refine(seepage_run *run, seepage_settings settings) {
  seepage_flow *flow = run->flow;
  refinement *tree;
  bool is_settled = true;
  TRY(refinement_create(run->memory, flow->grid, &tree));
  for (int count = 1; count < MOST_MESHES && is_settled && flow->inflow > 0; count++) {
    const double before = flow->inflow;
    mesh *fine;
    TRY(refinement_split(tree, run->memory, run->marked, &fine, run->error));
    if (fine->element_count > settings.max_elements)
      break;
    TRY(solve_on(run, fine, &is_settled));
    if (is_settled)
      flow->estimated_error = fmax(run->error_share, 2 * fabs(before / flow->inflow - 1));
    if (flow->estimated_error <= settings.accuracy)
      break;
  }
  return TALIK_OK;
}

talik_status seepage_add_field(arena *memory, const site *ground, const mesh *grid,
                               seepage_settings settings, site_fields *fields, talik_error *error) {
  seepage_run run = {memory, ground, &fields->temperature, .error = error};
  bool is_settled;
  double *pressure;
  if (ground->seepage.head_count == 0)
    return piezometers_add_field(memory, &ground->piezometers, grid, fields, error);
  const double start = seconds_now();
  NEW(memory, run.flow, 1);
  TRY(solve_on(&run, grid, &is_settled));
  if (!is_settled)
    return FAIL_INPUT(error,
                      "%s: the free surface did not settle in %d iterations. Mesh anew with "
                      "another size, or bring the permeabilities closer together",
                      ground->seepage.place, run.flow->iterations);
  if (settings.accuracy > 0)
    TRY(refine(&run, settings));
  TRY(sample_heads(memory, run.flow, grid, &pressure));
  for (int n = 0; n < grid->node_count; n++) {
    const double above = pressure[n] - grid->nodes[n].y;
    pressure[n] =
        fabs(above) > rounding * mesh_extent(grid) ? ground->water_unit_weight * above : 0;
  }
  run.flow->seconds = seconds_now() - start;
  fields->flow = run.flow;
  TRY(field_on_nodes(memory, grid, pressure, &fields->water_pressure));
  fields->water_pressure.is_linear = true;
  return add_ponds(&run, grid, fields);
}
