#include "analyses/stability/floored.h"

#include "analyses/stability/bounded.h"
#include "analyses/stability/estimate.h"

/* A floor is raised on at most so many triangles, or on this multiple of the first mesh's. */
enum { USUAL_TRIANGLES = 8000, MOST_GROWTH = 4 };

enum { ELEMENTS_A_TRIANGLE = 4 };

double floor_slack(double accuracy) {
  const double usual = 0.03; /* the first mesh of a proof mostly comes this near */
  return fmax(usual, 2 * accuracy);
}

/* The floor is infinite if there is no load to multiply. */
static talik_status raise_floor(collapse_search *run, const tiling *tiles,
                                const proof_settings *settings, proof *proved) {
  TRY(collapse_find_bounds(run, tiles, settings, proved));
  const double lower = proved->bounds[BOUND_LOWER].factor;
  run->found->floor =
      fmax(run->found->floor, isnan(lower) && proved->end == PROOF_NO_MECHANISM ? INFINITY : lower);
  return TALIK_OK;
}

static void set_factor(factor_bracket *factor, double value) {
  factor->verdict = OUTCOME_COLLAPSE;
  factor->value = factor->lower = factor->upper = factor->greatest_load = value;
}

static void lower_factor(factor_bracket *factor, double most) {
  if (most < (factor->verdict == OUTCOME_UNBOUNDED ? INFINITY : factor->lower))
    set_factor(factor, most);
}

/* A floor under the greatest load says nothing of the load as it is stated. */
static talik_status check_stated_load(collapse_search *run, const tiling *tiles,
                                      proof_settings settings) {
  proof safety;
  settings.kind = FACTOR_SAFETY;
  settings.enough = 1;
  settings.search.guess = NAN;
  TRY(collapse_find_bounds(run, tiles, &settings, &safety));
  if (!(safety.bounds[BOUND_LOWER].factor >= 1))
    run->found->floor = NAN;
  if (safety.bounds[BOUND_UPPER].factor < 1) {
    set_factor(&run->found->factor, 0);
    run->found->factor.verdict = OUTCOME_UNSTABLE;
  }
  return TALIK_OK;
}

static talik_status hold_to_floor(collapse_search *run, const tiling *tiles,
                                  proof_settings settings) {
  limit_state *found = run->found;
  factor_bracket *factor = &found->factor;
  const double accuracy = settings.accuracy;
  proof proved;
  settings.enough = fmin(run->far_from_critical, factor->value / (1 + floor_slack(accuracy)));
  settings.search.guess = found->floor;
  if (collapse_is_near_floor(run, accuracy)) {
    lower_factor(factor, (1 + accuracy) * found->floor);
  } else if (!(found->floor >= settings.enough)) {
    TRY(raise_floor(run, tiles, &settings, &proved));
    lower_factor(factor, proved.bounds[BOUND_UPPER].factor);
    if (proved.end == PROOF_CLOSED)
      lower_factor(factor, (1 + accuracy) * found->floor);
  }
  if (factor->value < found->floor) /* the mesh has missed a thin crust */
    set_factor(factor, found->floor);
  return TALIK_OK;
}

talik_status collapse_with_floor(collapse_search *run, double accuracy) {
  limit_state *found = run->found;
  proof_settings settings = collapse_proof_settings(run, accuracy), first = settings;
  tiling *tiles;
  proof proved;
  bool has_constant_load;
  NEW(run->scratch, tiles, 1);
  TRY(tiling_create(run->scratch, run->found->ground, found->body, tiles, run->error));
  TRY(collapse_has_constant_load(run, &has_constant_load));
  /* So few cost much less than the second Q8 mesh that a close floor saves. */
  first.lower_triangles = 1 + found->body->grid->element_count / ELEMENTS_A_TRIANGLE;
  TRY(raise_floor(run, tiles, &first, &proved));
  const double first_triangles = proved.step_count ? proved.steps[0].triangles : 0;
  settings.max_triangles =
      (int)fmin(settings.max_triangles, fmax(USUAL_TRIANGLES, MOST_GROWTH * first_triangles));
  found->factor.value = isfinite(found->floor) ? found->floor : NAN; /* the first guess */
  TRY(collapse_converge(run, accuracy));
  if (found->factor.verdict == OUTCOME_UNSTABLE && has_constant_load)
    found->floor = NAN;
  if (found->factor.verdict != OUTCOME_COLLAPSE && found->factor.verdict != OUTCOME_UNBOUNDED)
    return TALIK_OK;
  TRY(hold_to_floor(run, tiles, settings));
  return has_constant_load && !(found->factor.value < 1) ? check_stated_load(run, tiles, settings)
                                                         : TALIK_OK;
}
