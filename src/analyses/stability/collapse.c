#include "analyses/stability/collapse.h"

#include "solvers/fem/laying.h"
#include "solvers/fem/recovery.h"
#include "solvers/limit/adaptivity.h"
#include "solvers/limit/q8_program.h"
#include "solvers/limit/slide_base.h"

enum { MOST_MESHES = 16, MOST_BLIND_REFINEMENTS = 3 };

/* No first mesh is so far off that ground with this factor of safety on it would fall. */
static const double clearly_safe = 1.25;

static const double rough_tolerance = 0.01;

talik_status collapse_prepare(collapse_search *run) {
  if (run->task.layout && run->task.layout->body == run->found->body)
    return TALIK_OK;
  arena_free(run->mesh_scratch);
  NEW_ARENA(run->scratch, run->mesh_scratch);
  return problem_create(run->mesh_scratch, run->found->body, run->workers, run->options,
                        &run->found->counters, &run->task);
}

talik_status collapse_has_constant_load(collapse_search *run, bool *has) {
  const model *body = run->found->body;
  *has = false;
  for (load_kind kind = 0; kind < LOAD_KINDS && run->kind == FACTOR_LOAD; kind++)
    *has = *has || (body->loads[kind] && body->is_constant[kind]);
  if (*has)
    TRY(collapse_prepare(run));
  *has = *has && problem_stress_scale(&run->task, run->task.constant_load) > 0;
  return TALIK_OK;
}

talik_status collapse_adopt_mechanism(const collapse_search *run) {
  limit_state *found = run->found;
  const mesh *grid = found->body->grid;
  double fastest = 0;
  for (int n = 0; n < grid->node_count; n++)
    fastest = fmax(fastest, hypot(found->mechanism[n][0], found->mechanism[n][1]));
  for (int n = 0; fastest > 0 && n < grid->node_count; n++)
    for (int k = 0; k < 2; k++)
      found->mechanism[n][k] /= fastest;
  return shear_strain_of(run->memory, grid, &found->body->rule, found->mechanism[0], &found->shear);
}

talik_status collapse_solve(collapse_search *run) {
  limit_state *found = run->found;
  search_settings search = run->search;
  plastic_body body;
  search.guess = found->factor.value;
  TRY(collapse_prepare(run));
  TRY(q8_body(run->mesh_scratch, &run->task, &body));
  TRY(factor_find(run->mesh_scratch, &body, run->kind, &search, &found->factor));
  found->mechanism = NULL;
  found->shear = NULL;
  found->estimated_error = NAN;
  found->mesh_factor = found->factor.value;
  if (!found->factor.mechanism)
    return TALIK_OK;
  NEW(run->memory, found->mechanism, found->body->grid->node_count);
  space_to_nodes(run->task.layout, found->factor.mechanism, found->mechanism);
  found->factor.mechanism = NULL;
  return collapse_adopt_mechanism(run);
}

talik_status collapse_solve_roughly(collapse_search *run) {
  const search_settings search = run->search;
  run->search.tolerance = fmax(search.tolerance, rough_tolerance);
  TRY(collapse_solve(run));
  run->search = search;
  return TALIK_OK;
}

static talik_status move_to(const collapse_search *run, const mesh *grid) {
  const site_fields *fields = run->found->body->fields;
  model *fine;
  NEW(run->memory, fine, 1);
  run->found->body = fine;
  return model_build(run->memory, run->ground, fields, grid, fine, run->error);
}

talik_status collapse_line(collapse_search *run, const double *shear, double accuracy,
                           bool *lined) {
  mesh *grid = NULL;
  if (!run->is_lined)
    TRY(line_slide_base(run->memory, run->ground, run->found->body, shear, accuracy, &grid,
                        run->error));
  *lined = grid && grid->element_count <= run->max_elements;
  if (!*lined)
    return TALIK_OK;
  run->is_lined = true;
  run->tree = NULL;
  return move_to(run, grid);
}

talik_status collapse_refine(collapse_search *run, const bool *marked, bool *refined) {
  const model *coarse = run->found->body;
  mesh *grid;
  *refined = false;
  if (run->max_elements == 0)
    return TALIK_OK;
  if (!run->tree)
    TRY(refinement_create(run->scratch, coarse->grid, &run->tree));
  const talik_status status = refinement_split(run->tree, run->memory, marked, &grid, run->error);
  /* A thin row in curved elements may fold. The input is not at fault, so refinement just ends. */
  if (status != TALIK_BAD_INPUT || !run->is_lined)
    TRY(status);
  *refined = status == TALIK_OK && grid->element_count <= run->max_elements &&
             grid->element_count > coarse->grid->element_count;
  if (!*refined) {
    run->max_elements = 0; /* the tree has gone on without the model */
    return TALIK_OK;
  }
  return move_to(run, grid);
}

talik_status collapse_record_step(collapse_search *run) {
  limit_state *found = run->found;
  APPEND(run->memory, found->refinements, found->refinement_count,
         (refinement_step){found->body->grid->element_count, found->factor.value,
                           found->estimated_error});
  return TALIK_OK;
}

static talik_status reveal_hidden_layers(collapse_search *run) {
  for (bool refined = true; refined;) {
    bool *marked;
    TRY(mark_hidden_layers(run->scratch, run->ground, run->found->body, &marked, run->error));
    if (!marked)
      break;
    TRY(collapse_refine(run, marked, &refined));
  }
  return TALIK_OK;
}

/* The first mechanism shows whether the slide follows stronger ground. */
static talik_status solve_first(collapse_search *run, double accuracy) {
  bool lined = false;
  TRY(collapse_solve(run));
  if (run->found->factor.verdict == OUTCOME_COLLAPSE)
    TRY(collapse_line(run, run->found->shear, accuracy, &lined));
  return lined ? collapse_solve(run) : TALIK_OK;
}

static double error_so_far(const collapse_search *run, double accuracy, int count,
                           const double *factors, const double *sizes) {
  const bool trusts_two =
      run->far_from_critical > 0 && (run->is_lined || factors[count - 1] > run->far_from_critical);
  if (count < (trusts_two ? 2 : 3))
    return NAN;
  return fmax(estimate_error(count, factors, sizes), run->is_lined ? ROW_ERROR * accuracy : 0);
}

/* A date that is far from critical is not worth the many meshes that a crust needs. */
static talik_status allow_for_crust(const collapse_search *run, double accuracy, bool *is_done) {
  limit_state *found = run->found;
  const bool is_far = run->far_from_critical > 0 && found->factor.value > run->far_from_critical;
  double crust = 0;
  if (run->is_lined && !isnan(found->estimated_error))
    TRY(estimate_crust_error(run->mesh_scratch, found->body, found->shear, &crust));
  *is_done = found->estimated_error <= accuracy && (is_far || crust <= accuracy);
  if (crust > found->estimated_error)
    found->estimated_error = crust;
  return TALIK_OK;
}

bool collapse_is_near_floor(const collapse_search *run, double accuracy) {
  return run->found->factor.value <= (1 + 2 * accuracy) * run->found->floor;
}

/* Refinement also ends once the factor is above `enough`. */
static talik_status converge(collapse_search *run, double accuracy, double enough) {
  limit_state *found = run->found;
  double factors[MOST_MESHES], sizes[MOST_MESHES];
  int count = 0, blind = 0;
  for (bool refined = true; refined;) {
    bool *marked = NULL, is_done = false;
    TRY(count == 0 ? solve_first(run, accuracy) : collapse_solve(run));
    if (found->factor.verdict == OUTCOME_COLLAPSE) {
      TRY(mark_by_mechanism(run->mesh_scratch, found->body, found->shear,
                            run->is_lined ? found->mechanism : NULL, &marked, &sizes[count]));
      factors[count++] = found->factor.value;
      found->estimated_error = error_so_far(run, accuracy, count, factors, sizes);
      TRY(allow_for_crust(run, accuracy, &is_done));
      is_done = is_done || (isinf(enough) && collapse_is_near_floor(run, accuracy));
    } else if (found->factor.verdict == OUTCOME_UNBOUNDED && blind++ < MOST_BLIND_REFINEMENTS) {
      TRY(mark_faces(run->mesh_scratch, found->body, &marked));
    }
    TRY(collapse_record_step(run));
    if (!marked || count == MOST_MESHES || is_done || found->factor.lower > enough ||
        run->max_elements == 0)
      break;
    TRY(collapse_refine(run, marked, &refined));
  }
  return TALIK_OK;
}

/* A mesh that follows the mechanism of the greatest load does not see the one by which the ground
 * falls under the stated load. So where that is in doubt, the mesh follows it first. */
static talik_status resolve_stated_load(collapse_search *run, double accuracy) {
  bool has_constant_load;
  TRY(collapse_has_constant_load(run, &has_constant_load));
  if (!has_constant_load)
    return TALIK_OK;
  run->kind = FACTOR_SAFETY;
  TRY(converge(run, accuracy, clearly_safe));
  run->kind = FACTOR_LOAD;
  run->found->refinement_count = 0;
  return TALIK_OK;
}

talik_status collapse_converge(collapse_search *run, double accuracy) {
  TRY(reveal_hidden_layers(run));
  TRY(resolve_stated_load(run, accuracy));
  return converge(run, accuracy, INFINITY);
}
