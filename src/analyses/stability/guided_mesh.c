#include "analyses/stability/guided_mesh.h"

#include "solvers/bounds/guidance.h"
#include "solvers/fem/recovery.h"
#include "solvers/limit/adaptivity.h"

enum { FIRST_LEVELS = 2, MOST_LEVELS = 4, MOST_SOLVES = 3 };

/* A level of refinement divides the mesh's error by about this. */
static const double level_gain = 2.3;

/* Q8 converges slowly on thin slides, and the factor does not depend on it. So it gets at most this
 * many elements over the accuracy, or this multiple of those that it came with. */
static const double element_budget = 45, element_growth = 2;

/* Nodes that move by less than this share of the mechanism's speed have missed it. */
static const double least_speed = 0.05;

static talik_status deposit(arena *memory, const shear_cloud *cloud, const model *body,
                            double **shear) {
  NEW(memory, *shear, model_point_count(body));
  return shear_cloud_deposit(memory, cloud, body, *shear);
}

static talik_status refine_along(collapse_search *run, const shear_cloud *cloud, int levels,
                                 double accuracy) {
  const int most = run->max_elements;
  bool refined = true;
  run->max_elements =
      (int)fmin(most, fmax(element_budget / accuracy,
                           element_growth * run->found->first_body->grid->element_count));
  for (int level = 0; level < levels && refined; level++) {
    arena *scratch;
    double *shear, size;
    bool *marked;
    NEW_ARENA(run->scratch, scratch);
    TRY(deposit(scratch, cloud, run->found->body, &shear));
    TRY(mark_by_mechanism(scratch, run->found->body, shear, &marked, &size));
    TRY(collapse_refine(run, marked, &refined));
    arena_free(scratch);
  }
  run->max_elements = most;
  return TALIK_OK;
}

/* Of a slide that is smaller than the elements, only the place of its shear is kept. */
static talik_status take_mechanism(const collapse_search *run, const bound *upper,
                                   const shear_cloud *cloud) {
  limit_state *found = run->found;
  const mesh *grid = found->body->grid;
  double fastest = 0;
  NEW(run->memory, found->mechanism, grid->node_count);
  TRY(upper_velocity_at_nodes(run->scratch, upper, grid, found->mechanism));
  for (int n = 0; n < grid->node_count; n++)
    fastest = fmax(fastest, hypot(found->mechanism[n][0], found->mechanism[n][1]));
  for (int k = 0; k < 2 * grid->node_count; k++)
    found->mechanism[k / 2][k % 2] *= fastest < least_speed ? 0 : 1 / fastest;
  return fastest < least_speed ? deposit(run->memory, cloud, found->body, &found->shear)
                               : shear_strain_of(run->memory, grid, &found->body->rule,
                                                 found->mechanism[0], &found->shear);
}

talik_status mesh_follow(collapse_search *run, const proof *bounds, double accuracy) {
  const bound *upper = &bounds->bounds[BOUND_UPPER];
  shear_cloud cloud;
  double *shear;
  bool has_row;
  TRY(shear_cloud_of(run->scratch, upper, &cloud));
  TRY(deposit(run->scratch, &cloud, run->found->body, &shear));
  TRY(collapse_line(run, shear, accuracy, &has_row));
  TRY(refine_along(run, &cloud, has_row ? 0 : FIRST_LEVELS, accuracy));
  return take_mechanism(run, upper, &cloud);
}

talik_status mesh_approach(collapse_search *run, const proof *bounds, double accuracy) {
  limit_state *found = run->found;
  const bound *upper = &bounds->bounds[BOUND_UPPER];
  const double lower =
      fmax(bounds->bounds[BOUND_LOWER].factor, upper->factor - 2 * accuracy * fabs(upper->factor));
  const double middle = (lower + upper->factor) / 2, target = middle + accuracy * fabs(middle);
  shear_cloud cloud;
  TRY(shear_cloud_of(run->scratch, upper, &cloud));
  for (int solves = 1;; solves++) {
    const model *before = found->body;
    factor_bracket own;
    TRY(collapse_solve_mesh(run, &own));
    if (own.value <= target || solves == MOST_SOLVES || progress_is_interrupted(run->options))
      break;
    const double levels = ceil(log((own.value - middle) / (target - middle)) / log(level_gain));
    TRY(refine_along(run, &cloud, (int)fmin(levels, MOST_LEVELS), accuracy));
    if (found->body == before)
      break;
  }
  return take_mechanism(run, upper, &cloud);
}
