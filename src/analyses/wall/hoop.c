#include "analyses/wall/hoop.h"

#include "base/angles.h"
#include "numerics/linear/vector.h"
#include "solvers/fem/recovery.h"
#include "solvers/path/newton.h"

static talik_status solve_elastic(arena *scratch, const model *body, const talik_options *options,
                                  hoop_field *field, talik_error *error) {
  team *workers;
  problem task;
  newton solver;
  solver_counters *counters;
  NEW(scratch, counters, 1);
  TRY(team_create(scratch, options->threads, options->vector_path, &workers));
  TRY(problem_create(scratch, body, workers, options, counters, &task));
  TRY(newton_create(scratch, &task, &solver));
  material_state_evaluate(&solver.material, solver.u);
  TRY(newton_factor(&solver));
  if (!solver.has_factor)
    return FAIL_INPUT(error, "%s: the wall can move without straining. Check its supports",
                      body->grid->source);
  vector_add(task.layout->unknowns, task.constant_load, 1, task.scaled_load, solver.u);
  vector_add(task.layout->dofs, task.constant_motion, 1, task.scaled_motion, solver.start);
  newton_respond(&solver, solver.start, solver.u);
  material_state_evaluate(&solver.material, solver.u);
  space_to_nodes(task.layout, solver.u, field->displacement);
  for (int i = 0; i < model_point_count(body); i++)
    material_state_trial_stress(&solver.material, i, field->stress[i]);
  return TALIK_OK;
}

/* `side` is −1 for the most compressive stress and 1 for the most tensile. */
static double hoop_of(const double stress[COMPONENTS], bool is_ring, point at, double side) {
  if (is_ring)
    return (stress[XX] * at.y * at.y + stress[YY] * at.x * at.x - 2 * stress[XY] * at.x * at.y) /
           (at.x * at.x + at.y * at.y);
  return (stress[XX] + stress[YY]) / 2 + side * hypot((stress[XX] - stress[YY]) / 2, stress[XY]);
}

/* The largest stress is at a face, beyond the Gauss points, so nothing here is clamped as it is for
 * viewing. A node of the wall takes the mean of the wall's elements alone. */
static talik_status extrapolate(arena *scratch, const model *body, int wall,
                                const double *at_points, double *at_nodes, double *strength) {
  const mesh *grid = body->grid;
  double weights[Q8_NODES][MOST_GAUSS_POINTS];
  int *shared_by;
  NEW(scratch, shared_by, grid->node_count);
  recovery_weights(&body->rule, weights);
  for (int n = 0; n < grid->node_count; n++)
    strength[n] = NAN;
  for (int i = 0; i < model_point_count(body); i++)
    for (int k = 0; k < Q8_NODES && body->material_of[i / body->rule.count] == wall; k++) {
      double *least = &strength[grid->elements[i / body->rule.count][k]];
      *least = fmin(*least, unconfined_strength_of(&body->soils[i]));
    }
  for (int i = 0; i < Q8_NODES * grid->element_count; i++) {
    const int e = i / Q8_NODES, n = grid->elements[e][i % Q8_NODES];
    if (body->material_of[e] != wall && !isnan(strength[n]))
      continue;
    shared_by[n]++;
    for (int g = 0; g < body->rule.count; g++)
      at_nodes[n] += weights[i % Q8_NODES][g] * at_points[e * body->rule.count + g];
  }
  for (int n = 0; n < grid->node_count; n++)
    at_nodes[n] /= shared_by[n];
  return TALIK_OK;
}

/* A face is warmer, and so weaker, than the Gauss points behind it. */
static talik_status use_nodal_temperature(arena *scratch, const site *ground, const model *body,
                                          int wall, double *strength, talik_error *error) {
  for (int n = 0; ground->temperature.kind == TEMPERATURE_NODAL && n < body->grid->node_count;
       n++) {
    soil here;
    if (isnan(strength[n]))
      continue;
    TRY(material_at(scratch, &ground->materials[wall].laws, body->nodal_temperature[n], &here,
                    error));
    strength[n] = unconfined_strength_of(&here);
  }
  return TALIK_OK;
}

static double overshoot_at(const model *body, const hoop_field *field, int at) {
  double inside = 0;
  for (int i = 0; i < model_point_count(body); i++)
    for (int k = 0; k < Q8_NODES; k++)
      if (body->grid->elements[i / body->rule.count][k] == at)
        inside = fmax(inside, -field->hoop[i]);
  return -field->nodal_hoop[at] / inside;
}

talik_status hoop_solve(arena *memory, const site *ground, const model *body, int wall,
                        bool is_ring, const talik_options *options, hoop_field *field,
                        talik_error *error) {
  const mesh *grid = body->grid;
  const int points = model_point_count(body);
  arena *scratch;
  double *pull, *nodal_pull, least = INFINITY;
  *field = (hoop_field){.weakest = -1};
  NEW(memory, field->displacement, grid->node_count);
  NEW(memory, field->stress, points);
  NEW(memory, field->hoop, points);
  NEW(memory, field->nodal_hoop, grid->node_count);
  NEW(memory, field->nodal_strength, grid->node_count);
  NEW_ARENA(memory, scratch);
  NEW(scratch, pull, points);
  NEW(scratch, nodal_pull, grid->node_count);
  TRY(solve_elastic(scratch, body, options, field, error));
  for (int i = 0; i < points; i++) {
    const point at =
        mesh_position(grid, i / body->rule.count, &body->rule.shape[i % body->rule.count]);
    field->hoop[i] = hoop_of(field->stress[i], is_ring, at, -1);
    pull[i] = hoop_of(field->stress[i], is_ring, at, 1);
  }
  TRY(extrapolate(scratch, body, wall, field->hoop, field->nodal_hoop, field->nodal_strength));
  TRY(extrapolate(scratch, body, wall, pull, nodal_pull, field->nodal_strength));
  TRY(use_nodal_temperature(scratch, ground, body, wall, field->nodal_strength, error));
  for (int n = 0; n < grid->node_count; n++) {
    const double compression = 0 - field->nodal_hoop[n]; /* never −0 */
    if (isnan(field->nodal_strength[n]))
      continue;
    field->compression = fmax(field->compression, compression);
    field->tension = fmax(field->tension, nodal_pull[n]);
    if (compression > 0 && field->nodal_strength[n] / compression < least) {
      least = field->nodal_strength[n] / compression;
      field->weakest = n;
    }
  }
  if (field->weakest >= 0)
    field->overshoot = overshoot_at(body, field, field->weakest);
  arena_free(scratch);
  return TALIK_OK;
}
