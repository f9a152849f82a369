#include "solvers/bounds/proof.h"

#include "solvers/bounds/bound_data.h"
#include "solvers/bounds/lower_program.h"
#include "solvers/bounds/proof_check.h"
#include "solvers/bounds/proof_gap.h"
#include "solvers/bounds/proof_mesh.h"
#include "solvers/bounds/upper_program.h"

enum { MOST_ROUNDS = 24, MOST_BLIND_ROUNDS = 5 };

/* From so many triangles on, the gap falls about in proportion to their number. A proof that would
 * then need twice those allowed is given up early. */
enum { SETTLED_TRIANGLES = 2000 };

/* Of the polynomials. The upper bound converges more slowly, and gains more from a high degree. */
enum { STRESS_DEGREE = 2, VELOCITY_DEGREE = 4 };

/* The gap is closed to this multiple of the accuracy. Up to twice would do for the middle of the
 * bounds; the rest is room for the factor of the Q8 mesh, which is the one reported. */
static const double gap_by_accuracy = 1.6;

/* Each program is solved to this share of the gap that is expected, and of this gap at first. */
static const double tolerance_share = 0.07, first_gap = 0.15;

/* An upper bound that may be the last is solved to this share of the gap that is wanted. It then
 * has almost no slack, so that a change to its mechanism spoils the proof. */
static const double final_share = 0.003;

/* A round aims at the first share of the gap that is wanted, but at no less than the second share
 * of the present one. It multiplies the triangles by a factor within the limits. */
static const double aim_share = 0.8, best_cut = 0.35;
static const double least_growth = 1.25, most_growth = 2.2;

/* A factor of safety that is proved to be below this gets one more round at most. With no stress
 * field it is taken as 0, as it usually is: no relative gap could close to that. */
static const double negligible_safety = 0.01;

/* Where no field shows the way, this weight has the mesh refined evenly. */
static const double even_weight = 1e-6;

/* Refinement gives this weight to the lower bound's own mechanism, beside 1 for the gap. */
static const double rival_weight = 0.5;

typedef struct {
  arena *memory, *scratch;
  const tiling *tiles;
  const plastic_body *like;
  const proof_settings *settings;
  proof *found;
  talik_error *error;
  triangle_mesh net;
  double gap; /* relative, of the last round */
  double guesses[BOUND_SIDES];
  arena *keepers[BOUND_SIDES]; /* of the best bounds */
} prover;

/* One bound on one mesh. */
typedef struct {
  arena *memory;
  factor_kind kind;
  bound field;
  bool has_field;
  double value; /* as the program found it */
  factor_bracket bracket;
  lower_program lower;
  upper_program upper;
  double *corner_work; /* [corner] */
  double *work;        /* [triangle] of the lower bound's own mechanism */
} attempt;

static void take_stresses(void *context, const cone_solver *solver, double scale) {
  attempt *own = context;
  lower_program_stresses(&own->lower, cone_blocks(solver), scale, &own->field);
  lower_program_work(&own->lower.program, &own->field, cone_multipliers(solver), own->work,
                     own->corner_work);
  own->has_field = true;
}

static double check_stresses(void *context, double claimed) {
  const attempt *own = context;
  return check_lower(&own->field, own->kind, claimed);
}

static void take_velocities(void *context, const cone_solver *solver, double scale) {
  attempt *own = context;
  (void)scale;
  upper_program_velocities(&own->upper, cone_multipliers(solver), &own->field);
  own->has_field = true;
}

static double check_velocities(void *context, double claimed) {
  const attempt *own = context;
  return check_upper(&own->field, own->kind, claimed);
}

static double wanted_gap(const prover *job) {
  return gap_by_accuracy * job->settings->accuracy;
}

static talik_status search_bound(const prover *job, bound_side side, const plastic_body *body,
                                 const certificate *asked, arena *scratch, attempt *own) {
  search_settings search = job->settings->search;
  search.tolerance = tolerance_share * fmax(wanted_gap(job), fmin(best_cut * job->gap, first_gap));
  search.guess = job->guesses[side];
  search.certificate = asked;
  TRY(factor_find(scratch, body, job->settings->kind, &search, &own->bracket));
  /* In slivers of soil without friction the free pressure can cost the equations so many digits
   * that no stress field passes the check, however fine the mesh. */
  search.is_firm =
      side == BOUND_LOWER && own->bracket.verdict == OUTCOME_COLLAPSE && isnan(own->bracket.proven);
  if (search.is_firm)
    TRY(factor_find(scratch, body, job->settings->kind, &search, &own->bracket));
  own->field.factor = own->bracket.proven;
  own->value = side == BOUND_LOWER ? own->bracket.lower : own->bracket.upper;
  if (!isnan(own->field.factor))
    own->value = own->field.factor;
  return TALIK_OK;
}

static talik_status find_lower(prover *job, attempt *own) {
  const certificate asked = {false, -INFINITY, INFINITY, take_stresses, check_stresses, own};
  const int count = own->field.net.count;
  arena *scratch;
  bool is_possible;
  own->field.degree = STRESS_DEGREE;
  NEW(own->memory, own->field.field, 3 * count * bernstein_count(STRESS_DEGREE));
  NEW(own->memory, own->work, count);
  NEW(own->memory, own->corner_work, 3 * count);
  NEW_ARENA(job->scratch, scratch);
  TRY(lower_program_create(scratch, &own->field, job->like, &own->lower, &is_possible));
  if (is_possible)
    TRY(search_bound(job, BOUND_LOWER, &own->lower.program.body, &asked, scratch, own));
  else /* in a later round, only rounding in tiny triangles has this effect */
    job->found->end = job->found->step_count == 0 ? PROOF_BARE_LOAD : PROOF_STALLED;
  arena_free(scratch);
  return TALIK_OK;
}

/* Its field is made to pass the check only if it lies below `worth`. */
static talik_status find_upper(const prover *job, double worth, attempt *own) {
  const certificate asked = {
      true, worth, final_share * wanted_gap(job), take_velocities, check_velocities, own};
  arena *scratch;
  own->field.degree = VELOCITY_DEGREE;
  NEW(own->memory, own->field.field, 2 * own->field.net.count * bernstein_count(VELOCITY_DEGREE));
  TRY(proof_mesh_slips(own->memory, job->tiles, &own->field));
  NEW_ARENA(job->scratch, scratch);
  TRY(upper_program_create(scratch, &own->field, job->like, &own->upper));
  TRY(search_bound(job, BOUND_UPPER, &own->upper.program.body, &asked, scratch, own));
  arena_free(scratch);
  return TALIK_OK;
}

static talik_status begin_attempts(prover *job, attempt tries[BOUND_SIDES]) {
  bound_cell *cells[BOUND_SIDES];
  arena *scratch;
  NEW_ARENA(job->scratch, scratch);
  TRY(bound_cells_of(scratch, job->tiles, &job->net, cells, &job->found->weight_misfit,
                     job->error));
  for (bound_side side = 0; side < BOUND_SIDES; side++) {
    attempt *own = &tries[side];
    *own = (attempt){.kind = job->settings->kind,
                     .field.factor = NAN,
                     .value = side == BOUND_LOWER ? -INFINITY : INFINITY};
    NEW_ARENA(job->memory, own->memory);
    TRY(triangles_copy(own->memory, &job->net, &own->field.net));
    NEW(own->memory, own->field.cells, job->net.count);
    COPY(own->field.cells, cells[side], job->net.count);
  }
  arena_free(scratch);
  return TALIK_OK;
}

static bool is_better(const proof *found, bound_side side, double factor) {
  const double best = found->bounds[side].factor;
  return !isnan(factor) && !(side == BOUND_LOWER ? factor <= best : factor >= best);
}

/* `spent` is the arena that is no longer needed after this round. */
static void keep_if_better(prover *job, bound_side side, const attempt *own, arena **spent) {
  *spent = own->memory;
  if (!is_better(job->found, side, own->field.factor))
    return;
  *spent = job->keepers[side];
  job->keepers[side] = own->memory;
  job->found->bounds[side] = own->field;
}

static double relative_gap(double lower, double upper) {
  const double size = fmin(fabs(lower), fabs(upper));
  return isfinite(upper - lower) && lower * upper > 0 ? (upper - lower) / size : INFINITY;
}

static void add_normalised(const triangle_mesh *net, const double *shares, double weight,
                           double *errors) {
  double total = 0;
  for (int t = 0; t < net->count; t++)
    total += shares[t];
  for (int t = 0; t < net->count && total > 0 && isfinite(total); t++)
    errors[t] += weight * shares[t] / total;
}

static talik_status refine(prover *job, const attempt tries[BOUND_SIDES]) {
  const attempt *lower = &tries[BOUND_LOWER], *upper = &tries[BOUND_UPPER];
  const bool is_reduced = job->settings->kind == FACTOR_SAFETY;
  const int count = job->net.count;
  double *shares, *errors;
  NEW(job->scratch, errors, count);
  NEW(job->scratch, shares, count);
  for (int t = 0; t < count; t++)
    errors[t] = even_weight / count;
  if (lower->has_field && upper->has_field && isfinite(job->gap)) {
    const double divisors[] = {is_reduced ? lower->value : 1, is_reduced ? upper->value : 1};
    gap_shares(&lower->field, &upper->field, divisors,
               job->settings->kind == FACTOR_GREATEST_LOAD ? lower->value : 1, shares);
    add_normalised(&job->net, shares, 1, errors);
  }
  if (lower->has_field)
    add_normalised(&job->net, lower->work, rival_weight, errors);
  const double share = fmax(best_cut, fmin(aim_share, aim_share * wanted_gap(job) / job->gap));
  if (lower->has_field)
    TRY(proof_mesh_narrow_fans(&job->net, lower->work, lower->corner_work,
                               job->settings->accuracy));
  return proof_mesh_refine(&job->net, errors, share, (int)(least_growth * count),
                           (int)fmin(most_growth * count, job->settings->max_triangles - 1));
}

static bool is_negligible(const prover *job) {
  return job->settings->kind == FACTOR_SAFETY &&
         job->found->bounds[BOUND_UPPER].factor < negligible_safety;
}

/* Why this round must be the last, if it must. */
static proof_end limit_reached(const prover *job) {
  const proof *found = job->found;
  int blind = 0;
  for (int i = 0; i < found->step_count; i++)
    blind += isinf(relative_gap(found->steps[i].lower, found->steps[i].upper));
  const double needed = isfinite(job->gap) && job->net.count > SETTLED_TRIANGLES
                            ? job->net.count * job->gap / wanted_gap(job)
                            : 0;
  if (fmax(least_growth * job->net.count, needed / 2) > job->settings->max_triangles)
    return PROOF_TOO_LARGE;
  return found->step_count + 1 == MOST_ROUNDS || blind >= MOST_BLIND_ROUNDS || is_negligible(job)
             ? PROOF_STALLED
             : PROOF_NOT_TRIED;
}

/* There is no load to multiply, or the lower bound is beyond measure and a large one is proved. */
static bool is_unbounded(const attempt *lower, double proven) {
  return lower->bracket.verdict == OUTCOME_UNBOUNDED && (!lower->has_field || !isnan(proven));
}

static talik_status take_round(prover *job) {
  proof *found = job->found;
  const proof_end limit = limit_reached(job);
  attempt tries[BOUND_SIDES], *lower = &tries[BOUND_LOWER], *upper = &tries[BOUND_UPPER];
  arena *spent[BOUND_SIDES];
  TRY(begin_attempts(job, tries));
  TRY(find_lower(job, lower));
  keep_if_better(job, BOUND_LOWER, lower, &spent[BOUND_LOWER]);
  const double proven = found->bounds[BOUND_LOWER].factor;
  if (proven >= job->settings->enough || is_unbounded(lower, proven))
    found->end = PROOF_NO_MECHANISM;
  const bool may_lack_strength = job->settings->kind == FACTOR_SAFETY && !(proven > 0);
  const double worth =
      may_lack_strength ? negligible_safety : proven + wanted_gap(job) * fabs(proven);
  if (found->end == PROOF_NOT_TRIED)
    TRY(find_upper(job, limit == PROOF_NOT_TRIED ? worth : INFINITY, upper));
  keep_if_better(job, BOUND_UPPER, upper, &spent[BOUND_UPPER]);
  APPEND(job->memory, found->steps, found->step_count,
         (proof_step){job->net.count, lower->value, upper->value});
  job->gap = relative_gap(lower->value, upper->value);
  for (bound_side side = 0; side < BOUND_SIDES; side++)
    job->guesses[side] = lower->value > 0 ? lower->value : job->guesses[side];
  if (relative_gap(proven, found->bounds[BOUND_UPPER].factor) <= 2 * job->settings->accuracy)
    found->end = PROOF_CLOSED;
  else if (progress_is_interrupted(job->like->options))
    found->end = PROOF_INTERRUPTED;
  else if (upper->bracket.verdict == OUTCOME_UNSTABLE || (may_lack_strength && is_negligible(job)))
    found->end = PROOF_NO_STRENGTH;
  else if (found->end == PROOF_NOT_TRIED && limit != PROOF_NOT_TRIED)
    found->end = isnan(proven) && found->step_count > 1 ? PROOF_NO_FIELD : limit;
  if (found->end == PROOF_NOT_TRIED)
    TRY(refine(job, tries));
  for (bound_side side = 0; side < BOUND_SIDES; side++)
    arena_free(spent[side]);
  return TALIK_OK;
}

static talik_status take_lower_round(prover *job) {
  proof *found = job->found;
  attempt tries[BOUND_SIDES], *lower = &tries[BOUND_LOWER];
  arena *spent;
  TRY(begin_attempts(job, tries));
  TRY(find_lower(job, lower));
  keep_if_better(job, BOUND_LOWER, lower, &spent);
  APPEND(job->memory, found->steps, found->step_count,
         (proof_step){job->net.count, lower->value, INFINITY});
  job->guesses[BOUND_LOWER] = lower->field.factor;
  if (is_unbounded(lower, lower->field.factor))
    found->end = PROOF_NO_MECHANISM;
  else if (found->end == PROOF_NOT_TRIED && (2 * job->net.count > job->settings->floor_triangles ||
                                             found->step_count == MOST_BLIND_ROUNDS))
    found->end = PROOF_TOO_LARGE;
  if (found->end == PROOF_NOT_TRIED)
    TRY(refine(job, tries));
  arena_free(spent);
  arena_free(tries[BOUND_UPPER].memory);
  return TALIK_OK;
}

talik_status proof_find(arena *memory, const tiling *tiles, const plastic_body *like,
                        const proof_settings *settings, proof *found, talik_error *error) {
  prover job = {.memory = memory,
                .tiles = tiles,
                .like = like,
                .settings = settings,
                .found = found,
                .error = error,
                .gap = INFINITY,
                .guesses = {settings->search.guess, settings->search.guess}};
  *found = (proof){.end = tiles->is_tangled ? PROOF_CURVED : PROOF_NOT_TRIED,
                   .bounds = {{.factor = NAN}, {.factor = NAN}},
                   .bulge = tiles->bulge};
  if (tiles->is_tangled)
    return TALIK_OK;
  NEW_ARENA(memory, job.scratch);
  TRY(proof_mesh_first(job.scratch, tiles, settings->accuracy, &job.net, error));
  if (job.net.count > settings->max_triangles)
    found->end = PROOF_TOO_LARGE;
  while (found->end == PROOF_NOT_TRIED)
    TRY(settings->floor_triangles ? take_lower_round(&job) : take_round(&job));
  arena_free(job.scratch);
  return TALIK_OK;
}
