#include "analyses/stability/proved.h"

#include "solvers/bounds/guidance.h"
#include "solvers/fem/recovery.h"
#include "solvers/limit/adaptivity.h"
#include "solvers/limit/q8_program.h"

enum { MOST_SOLVES = 3, MOST_LEVELS = 4 };

/* The exact factor usually lies about this share of the way from the lower bound to the upper. */
static const double usual_position = 0.3;

/* A level of refinement divides the mesh's error by about this. */
static const double level_gain = 2.3;

/* Bounds may be far closer than was asked. The mesh need then come no nearer to the lower one than
 * this share of the accuracy. */
static const double near_enough = 0.7;

/* Q8 converges slowly on thin slides, and the bounds do not depend on it. So it gets at most this
 * many elements over the accuracy, or this multiple of those that it came with. */
static const double element_budget = 45, element_growth = 2;

typedef struct {
  double low, high;
} interval;

/* The values that lie between the bounds, and within the accuracy of both if any does. */
static interval window_of(const proof *proved, double accuracy) {
  const double lower = proved->bounds[BOUND_LOWER].factor,
               upper = proved->bounds[BOUND_UPPER].factor;
  const double safe = accuracy * (1 - 1e-9);
  const interval near = {fmax(lower, upper / (1 + copysign(safe, upper))),
                         fmin(upper, lower / (1 - copysign(safe, lower)))};
  if (proved->end == PROOF_CLOSED && near.low <= near.high)
    return near;
  return (interval){isnan(lower) ? -INFINITY : lower, isnan(upper) ? INFINITY : upper};
}

proof_settings collapse_proof_settings(const collapse_search *run, double accuracy) {
  return (proof_settings){.kind = run->kind == FACTOR_LOAD ? FACTOR_GREATEST_LOAD : run->kind,
                          .accuracy = accuracy,
                          .enough = INFINITY,
                          .max_triangles = run->max_elements,
                          .search = run->search};
}

talik_status collapse_find_bounds(collapse_search *run, const tiling *tiles,
                                  const proof_settings *settings, proof *found) {
  const plastic_body like = {.equilibrium.workers = run->workers,
                             .extent = mesh_extent(tiles->body->grid),
                             .mean_cohesion = model_mean_cohesion(tiles->body),
                             .options = run->options,
                             .counters = &run->found->counters};
  return proof_find(run->memory, tiles, &like, settings, found, run->error);
}

static double likeliest_factor(const proof *proved) {
  const double lower = proved->bounds[BOUND_LOWER].factor;
  return lower + usual_position * (proved->bounds[BOUND_UPPER].factor - lower);
}

/* With `own` the mesh's last mechanism counts as much as the proof's. */
static talik_status refine_along(collapse_search *run, const shear_cloud *cloud, const double *own,
                                 bool *refined) {
  const model *body = run->found->body;
  arena *scratch;
  double *shear, total = 0, area, size;
  bool *marked;
  NEW_ARENA(run->scratch, scratch);
  NEW(scratch, shear, model_point_count(body));
  for (int e = 0; own && e < body->grid->element_count; e++)
    total += element_integral(body->grid, &body->rule, e, own, &area);
  for (int i = 0; own && total > 0 && i < model_point_count(body); i++)
    shear[i] = own[i] / total;
  TRY(shear_cloud_deposit(scratch, cloud, body, shear));
  TRY(mark_by_mechanism(scratch, body, shear, NULL, &marked, &size));
  TRY(collapse_refine(run, marked, refined));
  arena_free(scratch);
  return TALIK_OK;
}

static int levels_needed(const limit_state *found, const proof *proved, interval window) {
  const double lower = proved->bounds[BOUND_LOWER].factor;
  const double exact = fmin(likeliest_factor(proved), (lower + window.high) / 2);
  const double value = found->factor.verdict == OUTCOME_COLLAPSE ? found->factor.value : INFINITY;
  const double levels = value > window.high
                            ? ceil(log((value - exact) / (window.high - exact)) / log(level_gain))
                            : 1;
  return (int)fmax(1, fmin(levels, MOST_LEVELS));
}

static bool lies_in(const limit_state *found, interval window) {
  return found->factor.value >= window.low && found->factor.value <= window.high;
}

static interval mesh_window(const proof *proved, double accuracy) {
  const double lower = proved->bounds[BOUND_LOWER].factor;
  interval window = window_of(proved, accuracy);
  window.high = fmax(window.high, lower + near_enough * accuracy * fabs(lower));
  return window;
}

/* Refines the Q8 mesh until its own factor lies in the window. */
static talik_status follow(collapse_search *run, const proof *proved, double accuracy) {
  limit_state *found = run->found;
  const interval window = mesh_window(proved, accuracy);
  const int most = run->max_elements, given = found->body->grid->element_count;
  shear_cloud cloud;
  bool refined = true;
  TRY(shear_cloud_of(run->scratch, &proved->bounds[BOUND_UPPER], &cloud));
  run->max_elements = (int)fmin(most, fmax(element_budget / accuracy, element_growth * given));
  for (int solves = 0; solves < MOST_SOLVES && refined && (solves == 0 || !lies_in(found, window));
       solves++) {
    const model *before = found->body;
    const int levels = levels_needed(found, proved, window);
    for (int level = 0; level < levels && refined; level++)
      TRY(refine_along(run, &cloud, solves > 0 && level == 0 ? found->shear : NULL, &refined));
    if (found->body == before && (solves > 0 || !lies_in(found, window)))
      break;
    found->factor.value = fmin(found->factor.value, window.high); /* the next guess */
    TRY(collapse_solve(run));
    TRY(collapse_record_step(run));
  }
  run->max_elements = refined ? most : 0;
  return TALIK_OK;
}

static void report_value(limit_state *found, factor_kind kind, double value) {
  const double lower = found->bounds.bounds[BOUND_LOWER].factor,
               upper = found->bounds.bounds[BOUND_UPPER].factor;
  found->factor.verdict = OUTCOME_COLLAPSE;
  found->factor.value = value;
  if (kind == FACTOR_LOAD)
    found->factor.greatest_load = value;
  if (!isnan(upper - lower))
    found->estimated_error = fmax(upper - value, value - lower) / fabs(value);
}

void prefer_value(limit_state *found, factor_kind kind, double accuracy, double value) {
  const interval window = window_of(&found->bounds, accuracy);
  if (found->factor.verdict == OUTCOME_COLLAPSE && found->bounds.end == PROOF_CLOSED &&
      value >= window.low && value <= window.high)
    report_value(found, kind, value);
}

/* The factor reported is the mesh's own, if that lies in the window, and else the likeliest value
 * there; that is also the most where the gap is still open. A mesh that is far above the upper
 * bound has not found the mechanism, which is then taken from the proof. */
static talik_status settle_factor(collapse_search *run, double accuracy) {
  limit_state *found = run->found;
  factor_bracket *factor = &found->factor;
  const bound *upper = &found->bounds.bounds[BOUND_UPPER];
  const interval window = window_of(&found->bounds, accuracy);
  if (isnan(upper->factor) && factor->verdict != OUTCOME_COLLAPSE)
    return TALIK_OK;
  const bool is_lost = factor->verdict != OUTCOME_COLLAPSE ||
                       factor->value > upper->factor + accuracy * fabs(upper->factor);
  const double likeliest = likeliest_factor(&found->bounds);
  const bool is_open = found->bounds.end != PROOF_CLOSED;
  if (!isnan(likeliest) && (!lies_in(found, window) || (is_open && factor->value > likeliest)))
    factor->value = likeliest;
  report_value(found, run->kind, fmax(window.low, fmin(window.high, factor->value)));
  found->borrows_mechanism = is_lost;
  if (!is_lost)
    return TALIK_OK;
  NEW(run->memory, found->mechanism, found->body->grid->node_count);
  TRY(upper_velocity_at_nodes(run->scratch, upper, found->body->grid, found->mechanism));
  return collapse_adopt_mechanism(run);
}

static talik_status declare_unstable(const collapse_search *run) {
  factor_bracket *factor = &run->found->factor;
  factor->verdict = OUTCOME_UNSTABLE;
  factor->value = factor->lower = factor->upper = run->found->mesh_factor = 0;
  return TALIK_OK;
}

/* The greatest load says nothing of a smaller one, so with constant loads it is also proved whether
 * the ground stands as stated: its factor of safety is bounded until it is known to be above 1. */
static talik_status prove_stated_load(collapse_search *run, const tiling *tiles,
                                      proof_settings settings) {
  limit_state *found = run->found;
  proof safety;
  settings.kind = FACTOR_SAFETY;
  settings.enough = 1;
  TRY(collapse_find_bounds(run, tiles, &settings, &safety));
  for (bound_side side = 0; side < BOUND_SIDES; side++)
    found->stated_safety[side] = safety.bounds[side].factor;
  found->stated_is_doubtful = !(found->stated_safety[BOUND_LOWER] >= 1);
  if (!found->stated_is_doubtful)
    return TALIK_OK;
  if (!isnan(found->stated_safety[BOUND_UPPER] - found->stated_safety[BOUND_LOWER])) {
    run->kind = FACTOR_SAFETY;
    TRY(collapse_solve(run));
    TRY(follow(run, &safety, settings.accuracy));
    run->kind = FACTOR_LOAD;
    found->refinement_count = 0;
  }
  TRY(collapse_solve(run));
  if (!(found->stated_safety[BOUND_UPPER] < 1) || found->factor.lower < 1)
    return TALIK_OK;
  found->factor.least_load = 1; /* the mesh has not seen the fall that is proved */
  return declare_unstable(run);
}

/* The first mesh shows how far it is from the bounds. One with a thin row is often near enough. */
static talik_status approach(collapse_search *run, const proof *proved, double accuracy) {
  const model *body = run->found->body;
  shear_cloud cloud;
  double *shear;
  bool lined;
  NEW(run->scratch, shear, model_point_count(body));
  TRY(shear_cloud_of(run->scratch, &proved->bounds[BOUND_UPPER], &cloud));
  TRY(shear_cloud_deposit(run->scratch, &cloud, body, shear));
  TRY(collapse_line(run, shear, accuracy, &lined));
  run->found->factor.value = proved->bounds[BOUND_LOWER].factor;
  TRY(lined ? collapse_solve(run) : collapse_solve_roughly(run));
  TRY(collapse_record_step(run));
  return lined && lies_in(run->found, mesh_window(proved, accuracy))
             ? TALIK_OK
             : follow(run, proved, accuracy);
}

talik_status collapse_prove(collapse_search *run, double accuracy) {
  limit_state *found = run->found;
  const bound *best = found->bounds.bounds;
  const proof_settings settings = collapse_proof_settings(run, accuracy);
  tiling *tiles;
  bool has_constant_load;
  NEW(run->scratch, tiles, 1);
  TRY(tiling_create(run->scratch, run->ground, found->body, tiles, run->error));
  TRY(collapse_has_constant_load(run, &has_constant_load));
  if (has_constant_load)
    TRY(prove_stated_load(run, tiles, settings));
  if (found->factor.verdict == OUTCOME_UNSTABLE)
    return TALIK_OK;
  TRY(collapse_find_bounds(run, tiles, &settings, &found->bounds));
  if (found->bounds.end == PROOF_NO_MECHANISM || found->bounds.end == PROOF_NO_STRENGTH) {
    TRY(collapse_solve(run));
    if (found->bounds.end == PROOF_NO_STRENGTH && !isnan(best[BOUND_UPPER].factor))
      return declare_unstable(run);
    if (found->factor.verdict == OUTCOME_UNBOUNDED)
      return TALIK_OK;
  }
  if (isnan(best[BOUND_UPPER].factor - best[BOUND_LOWER].factor))
    TRY(collapse_converge(run, accuracy));
  else
    TRY(approach(run, &found->bounds, accuracy));
  return found->factor.least_load > 1 ? TALIK_OK : settle_factor(run, accuracy);
}
