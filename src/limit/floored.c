#include "limit/floored.h"

#include "limit/proved.h"

#include <float.h>

/* Each round of a proof costs about as much as all before it. */
enum { MOST_ROUNDS = 4 };

double floor_slack(double accuracy) {
  const double usual = 0.03; /* the first mesh of a proof mostly comes this near */
  return fmax(usual, 2 * accuracy);
}

static talik_status raise_floor(collapse_search *run, const tiling *tiles, double accuracy,
                                double enough, int rounds, proof *proved) {
  proof_settings settings = collapse_proof_settings(run, accuracy);
  settings.enough = enough;
  settings.max_rounds = rounds;
  settings.search.guess = run->found->floor;
  TRY(collapse_find_bounds(run, tiles, &settings, proved));
  run->found->floor = fmax(run->found->floor, proved->bounds[BOUND_LOWER].factor);
  return TALIK_OK;
}

static void set_factor(factor_bracket *factor, double value) {
  factor->verdict = OUTCOME_COLLAPSE;
  factor->value = factor->lower = factor->upper = factor->greatest_load = value;
}

static void lower_factor(factor_bracket *factor, double most) {
  if (most < factor->lower)
    set_factor(factor, most);
}

/* A floor under the greatest load says nothing of the load as it is stated. */
static talik_status check_stated_load(collapse_search *run, const tiling *tiles, double accuracy) {
  proof_settings settings = collapse_proof_settings(run, accuracy);
  proof safety;
  settings.kind = FACTOR_SAFETY;
  settings.enough = 1;
  settings.max_rounds = MOST_ROUNDS;
  TRY(collapse_find_bounds(run, tiles, &settings, &safety));
  if (!(safety.bounds[BOUND_LOWER].factor >= 1))
    run->found->floor = NAN;
  if (safety.bounds[BOUND_UPPER].factor < 1) {
    lower_factor(&run->found->factor, 0);
    run->found->factor.verdict = OUTCOME_UNSTABLE;
  }
  return TALIK_OK;
}

talik_status collapse_with_floor(collapse_search *run, double accuracy) {
  limit_state *found = run->found;
  factor_bracket *factor = &found->factor;
  tiling *tiles;
  proof proved;
  bool has_constant_load;
  NEW(run->scratch, tiles, 1);
  TRY(tiling_create(run->scratch, run->ground, found->body, tiles, run->error));
  TRY(collapse_has_constant_load(run, &has_constant_load));
  TRY(raise_floor(run, tiles, accuracy, DBL_MIN, 1, &proved));
  factor->value = found->floor; /* the first guess */
  const int max_elements = run->max_elements;
  TRY(collapse_converge(run, accuracy));
  run->max_elements = max_elements; /* the triangles have a budget of their own */
  if (factor->verdict != OUTCOME_COLLAPSE && factor->verdict != OUTCOME_UNBOUNDED)
    return TALIK_OK;
  const double enough = fmin(run->far_from_critical, factor->lower / (1 + floor_slack(accuracy)));
  if (collapse_is_near_floor(run, accuracy)) {
    lower_factor(factor, (1 + accuracy) * found->floor);
  } else if (!(found->floor >= enough)) {
    TRY(raise_floor(run, tiles, accuracy, enough, MOST_ROUNDS, &proved));
    lower_factor(factor, proved.bounds[BOUND_UPPER].factor);
    if (proved.end == PROOF_CLOSED)
      lower_factor(factor, (1 + accuracy) * found->floor);
  }
  if (factor->value < found->floor) /* the mesh has missed a thin crust */
    set_factor(factor, found->floor);
  return has_constant_load && factor->lower >= 1 ? check_stated_load(run, tiles, accuracy)
                                                 : TALIK_OK;
}
