#include "analyses/stability/estimate.h"

#include "solvers/limit/adaptivity.h"

enum { FEWEST_MESHES = 3, MOST_MESHES = 16, MOST_BLIND_REFINEMENTS = 3 };

/* No first mesh is so far off that ground with this factor of safety on it would fall. */
static const double clearly_safe = 1.25;

static talik_status record_step(collapse_search *run) {
  limit_state *found = run->found;
  APPEND(run->memory, found->refinements, found->refinement_count,
         (refinement_step){found->body->grid->element_count, found->factor.value,
                           found->estimated_error});
  return TALIK_OK;
}

/* Refinement also ends once the factor is above `enough`. */
static talik_status converge(collapse_search *run, double accuracy, double enough) {
  limit_state *found = run->found;
  double factors[MOST_MESHES], sizes[MOST_MESHES];
  int count = 0, blind = 0;
  for (bool refined = true; refined;) {
    bool *marked = NULL, is_done = false;
    TRY(collapse_solve(run));
    if (found->factor.verdict == OUTCOME_COLLAPSE) {
      TRY(mark_by_mechanism(run->mesh_scratch, found->body, found->shear, &marked, &sizes[count]));
      factors[count++] = found->factor.value;
      found->estimated_error = count < FEWEST_MESHES ? NAN : estimate_error(count, factors, sizes);
      is_done = found->estimated_error <= accuracy;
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
  TRY(resolve_stated_load(run, accuracy));
  return converge(run, accuracy, INFINITY);
}
