/* Mehrotra's predictor-corrector iteration, with θ as a border of the matrix. */
#include "analysis/interior_points.h"

#include "linear/vector.h"

static double cone_total(const interior *solver) {
  return (double)space_point_blocks(solver->task->layout) * LANES * solver->cone_count;
}

static void set_cone(cone_data *cone, int lane, const stress_cone *value, const stress_cone *rate) {
  cone->strength[lane] = value->strength;
  cone->by_p[lane] = value->by_p;
  cone->by_z[lane] = value->by_z;
  cone->in_plane[lane] = value->in_plane;
  cone->out_of_plane[lane] = value->out_of_plane;
  cone->strength_rate[lane] = rate->strength;
  cone->by_p_rate[lane] = rate->by_p;
  cone->by_z_rate[lane] = rate->by_z;
}

static void describe_soils(void *context, int part) {
  interior *solver = context;
  const space *layout = solver->task->layout;
  const stress_cone idle = {.strength = solver->program.stress_scale}, steady = {0};
  const soil *previous = NULL;
  stress_cone cones[MOST_CONES], rates[MOST_CONES];
  soil_constants constants = {0};
  int count = 0;
  for (int i = layout->first_block[part] * layout->points;
       i < layout->first_block[part + 1] * layout->points; i++)
    for (int lane = 0; lane < LANES; lane++) {
      const soil *ground = &layout->body->soils[space_point(layout, i, lane)];
      if (!previous || !soil_equal(ground, previous)) {
        count = solver->program.rule(ground, solver->reference_theta, cones, rates);
        constants = soil_constants_of(ground);
        previous = ground;
      }
      solver->points[i].per_shear[lane] = 1 / constants.shear;
      solver->points[i].per_bulk[lane] = 1 / constants.bulk;
      for (int k = 0; k < solver->cone_count; k++)
        set_cone(&solver->cones[i * solver->cone_count + k], lane, k < count ? &cones[k] : &idle,
                 k < count ? &rates[k] : &steady);
    }
}

/* Without friction nothing bounds the pressure, and Q8 has patterns of pressure that equilibrium
 * hardly feels. A trace of compliance keeps them, and the matrix, finite. It is sized so that
 * stresses of the load's own order cost a twentieth of the tolerance. */
static double softness_of(const interior *solver) {
  const mesh *grid = solver->task->layout->body->grid;
  const cone_program *program = &solver->program;
  const double area = (grid->highest.x - grid->lowest.x) * (grid->highest.y - grid->lowest.y);
  if (program->is_elastic)
    return 0;
  return 0.05 * program->tolerance * program->compliance_scale(solver->state.theta) /
         (area * program->stress_scale * program->stress_scale);
}

static void take_step(interior *solver, double primal, double dual) {
  const space *layout = solver->task->layout;
  const cone_program *program = &solver->program;
  interior_state *state = &solver->state;
  solver->primal_step = primal;
  solver->dual_step = dual;
  state->theta += primal * solver->dtheta;
  vector_add(layout->unknowns, solver->u, dual, solver->du, solver->u);
  if (!program->is_linear && state->theta != solver->reference_theta) {
    solver->reference_theta = state->theta;
    team_run(layout->workers, describe_soils, solver);
  }
  solver->softness = softness_of(solver);
  const pass_sums sums = pass_move(solver);
  double unbalanced = 0, applied = 0, unbalanced_work = 0, rate_work = 0;

  for (int i = 0; i < layout->unknowns; i++) {
    const double load = program->load[i] + state->theta * program->load_rate[i];
    solver->residual[i] = load - solver->residual[i];
    unbalanced += fabs(solver->residual[i]);
    applied += fabs(load);
    unbalanced_work += fabs(solver->residual[i] * solver->u[i]);
    rate_work += program->load_rate[i] * solver->u[i];
  }
  /* The multipliers may be scaled at will, so the bounds are divided by their normalisation. */
  const double normalisation = rate_work - sums.normalisation;
  const double slack = sums.primal_slack + unbalanced_work;
  solver->theta_residual = 1 - normalisation;
  solver->mu = sums.gap / cone_total(solver);
  state->gap = sums.gap;
  /* Rounding leaves more in equilibrium than in yield; the slack accounts for its work. */
  state->is_static = unbalanced <= 1e-4 * applied &&
                     sums.yield_residual * mesh_extent(layout->body->grid) <= 1e-6 * applied;
  state->is_kinematic = normalisation > 0 && sums.dual_slack < 0.5 * sums.gap && sums.energy > 0;
  state->below = normalisation > 0 ? slack / normalisation : INFINITY;
  state->above =
      normalisation > 0 ? (sums.gap + sums.dual_slack + slack) / normalisation : INFINITY;
  state->energy = sums.energy;
}

static int most_cones(const model *body) {
  int most = 1;
  stress_cone cones[MOST_CONES];
  for (int e = 0; e < body->grid->element_count; e++) {
    const int count = soil_cones(&body->soils[e * body->rule.count], cones);
    most = count > most ? count : most;
  }
  return most;
}

talik_status interior_create(arena *memory, const problem *task, const cone_program *program,
                             interior **created) {
  const space *layout = task->layout;
  const int blocks = space_point_blocks(layout);
  interior *solver;
  NEW(memory, solver, 1);
  *solver = (interior){.task = task,
                       .program = *program,
                       .cone_count = most_cones(layout->body),
                       .reference_theta = program->theta,
                       .state.theta = program->theta};
  NEW(memory, solver->points, blocks);
  NEW(memory, solver->cones, blocks * solver->cone_count);

  double **const vectors[] = {&solver->u, &solver->du, &solver->residual, &solver->coupling,
                              &solver->coupling_solved};
  for (int i = 0; i < COUNT_OF(vectors); i++)
    NEW(memory, *vectors[i], layout->length);
  team_run(layout->workers, describe_soils, solver);
  /* Start without stress, on the axis of every cone, with all products s ∘ z equal. */
  const double mu = program->gap / cone_total(solver);
  /* A held load must fit in at once, whereas a free one starts from nothing. */
  const double least_room = (program->is_elastic ? 0.15 : 0.01) * program->stress_scale;
  for (int i = 0; i < blocks * solver->cone_count; i++)
    for (int lane = 0; lane < LANES; lane++) {
      cone_data *cone = &solver->cones[i];
      cone->s.c[0][lane] = fmax(cone->strength[lane], least_room);
      cone->z.c[0][lane] = mu / cone->s.c[0][lane];
    }
  take_step(solver, 0, 0);
  *created = solver;
  return TALIK_OK;
}

const interior_state *interior_current(const interior *solver) {
  return &solver->state;
}

const double *interior_multipliers(const interior *solver) {
  return solver->u;
}

static talik_status factor_matrix(interior *solver, bool *definite) {
  const space *layout = solver->task->layout;
  const int n = layout->unknowns;
  const pass_sums sums = pass_linearise(solver);
  TRY(cholesky_factor(layout->matrix, definite));
  if (*definite && !solver->program.is_elastic) {
    vector_add(n, solver->program.load_rate, -1, solver->coupling, solver->coupling);
    COPY(solver->coupling_solved, solver->coupling, n);
    cholesky_solve(layout->matrix, solver->coupling_solved);
    solver->pivot = sums.pivot + vector_dot(n, solver->coupling, solver->coupling_solved);
  }
  return TALIK_OK;
}

static pass_sums find_direction(interior *solver, bool is_corrector, double target) {
  const space *layout = solver->task->layout;
  const int n = layout->unknowns;
  solver->is_corrector = is_corrector;
  solver->target = target;
  const double border = pass_aim(solver).border;
  vector_add(n, solver->residual, -1, solver->du, solver->du);
  CLEAR(solver->du + n, layout->dofs - n);
  cholesky_solve(layout->matrix, solver->du);
  solver->dtheta = 0;
  if (!solver->program.is_elastic) {
    solver->dtheta =
        (solver->theta_residual + border - vector_dot(n, solver->coupling, solver->du)) /
        solver->pivot;
    vector_add(n, solver->du, solver->dtheta, solver->coupling_solved, solver->du);
  }
  pass_sums sums = pass_follow(solver);
  if (!solver->program.is_linear)
    sums.primal_reach = fmax(sums.primal_reach, 2 * fabs(solver->dtheta / solver->state.theta));
  /* Only where x is absent from the equation for u may the two move by different lengths. */
  if (solver->program.is_elastic || !solver->program.is_linear)
    sums.primal_reach = sums.dual_reach = fmax(sums.primal_reach, sums.dual_reach);
  return sums;
}

static double gap_after(const interior *solver, const pass_sums *sums, double primal, double dual) {
  return solver->state.gap + primal * sums->z_ds + dual * sums->s_dz + primal * dual * sums->ds_dz;
}

talik_status interior_advance(interior *solver, bool *moved) {
  const double to_boundary = 0.95;
  TRY(factor_matrix(solver, moved));
  solver->task->counters->newton_iterations++;
  if (!*moved)
    return TALIK_OK;
  pass_sums sums = find_direction(solver, false, 0);
  const double shrinkage =
      gap_after(solver, &sums, 1 / fmax(1, sums.primal_reach), 1 / fmax(1, sums.dual_reach)) /
      solver->state.gap;
  sums = find_direction(solver, true, solver->mu * pow(fmin(1, fmax(0, shrinkage)), 2));

  const double primal = 1 / fmax(1, sums.primal_reach / to_boundary);
  const double dual = 1 / fmax(1, sums.dual_reach / to_boundary);
  *moved = gap_after(solver, &sums, primal, dual) > 0 && fmax(primal, dual) > 1e-6;
  if (*moved)
    take_step(solver, primal, dual);
  return TALIK_OK;
}
