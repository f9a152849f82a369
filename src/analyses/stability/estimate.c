#include "analyses/stability/estimate.h"

#include "solvers/limit/adaptivity.h"
#include "solvers/limit/slide_base.h"

enum { MOST_MESHES = 16, MOST_BLIND_REFINEMENTS = 3 };

/* No first mesh is so far off that ground with this factor of safety on it would fall. */
static const double clearly_safe = 1.25;

static talik_status record_step(collapse_search *run) {
  limit_state *found = run->found;
  APPEND(run->memory, found->refinements, found->refinement_count,
         (refinement_step){found->body->grid->element_count, found->factor.value,
                           found->estimated_error});
  return TALIK_OK;
}

static talik_status reveal_hidden_layers(collapse_search *run) {
  for (bool refined = true; refined;) {
    bool *marked;
    TRY(mark_hidden_layers(run->scratch, run->found->ground, run->found->body, &marked,
                           run->error));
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
  const bool trusts_two = run->far_from_critical > 0 &&
                          (run->found->has_thin_row || factors[count - 1] > run->far_from_critical);
  if (count < (trusts_two ? 2 : 3))
    return NAN;
  return fmax(estimate_error(count, factors, sizes),
              run->found->has_thin_row ? ROW_ERROR * accuracy : 0);
}

/* A date that is far from critical is not worth the many meshes that a crust needs. */
static talik_status allow_for_crust(const collapse_search *run, double accuracy, bool *is_done) {
  limit_state *found = run->found;
  const bool is_far = run->far_from_critical > 0 && found->factor.value > run->far_from_critical;
  double crust = 0;
  if (run->found->has_thin_row && !isnan(found->estimated_error))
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
                            run->found->has_thin_row ? found->mechanism : NULL, &marked,
                            &sizes[count]));
      factors[count++] = found->factor.value;
      found->estimated_error = error_so_far(run, accuracy, count, factors, sizes);
      TRY(allow_for_crust(run, accuracy, &is_done));
      is_done = is_done || (isinf(enough) && collapse_is_near_floor(run, accuracy));
    } else if (found->factor.verdict == OUTCOME_UNBOUNDED && blind++ < MOST_BLIND_REFINEMENTS) {
      TRY(mark_faces(run->mesh_scratch, found->body, &marked));
    }
    TRY(record_step(run));
    if (!marked || count == MOST_MESHES || is_done || found->factor.lower > enough ||
        run->is_finest)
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
