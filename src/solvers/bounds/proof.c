#include "solvers/bounds/proof.h"

#include "solvers/bounds/bound_data.h"
#include "solvers/bounds/bound_search.h"
#include "solvers/bounds/proof_gap.h"
#include "solvers/bounds/proof_mesh.h"

enum { MOST_ROUNDS = 24, MOST_BLIND_ROUNDS = 5 };

/* Bounds on a law are too wide on a large triangle, which is therefore split so often. */
enum { MOST_ENCLOSING_PASSES = 10 };

/* From so many triangles on, the gap falls about in proportion to their number. A proof that would
 * then need twice those allowed is given up early. */
enum { SETTLED_TRIANGLES = 2000 };

/* The middle of the bounds is within the accuracy of both at a gap of twice the accuracy. The aim
 * is lower, so that a round seldom falls just short. */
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

/* A round that leaves this share of the gap has not found the slide that limits the lower bound. */
static const double stagnant_share = 0.8;

/* The misfit of the slide's weight may be this share of the accuracy. */
static const double weight_allowance = 0.1;

typedef struct {
  arena *memory, *scratch;
  const tiling *tiles;
  const plastic_body *like;
  const proof_settings *settings;
  proof *found;
  talik_error *error;
  triangle_mesh net;
  double gap, former_gap; /* relative, of the last two rounds */
  double guess;
  bool has_bare_load;
  arena *keepers[BOUND_SIDES]; /* of the best bounds */
} prover;

static double wanted_gap(const prover *job) {
  return gap_by_accuracy * job->settings->accuracy;
}

static search_settings round_search(const prover *job) {
  search_settings search = job->settings->search;
  search.tolerance = tolerance_share * fmax(wanted_gap(job), fmin(best_cut * job->gap, first_gap));
  search.guess = job->guess;
  return search;
}

static talik_status find_lower(prover *job, bound_trial *lower) {
  if (!job->has_bare_load)
    TRY(search_lower(job->scratch, job->like, round_search(job), lower));
  if (lower->has_bare_load && job->found->step_count == 0)
    job->has_bare_load = true;
  else if (lower->has_bare_load)
    job->found->end = PROOF_ROUNDING;
  return TALIK_OK;
}

static talik_status find_upper(const prover *job, double worth, bound_trial *upper) {
  TRY(proof_mesh_slips(upper->memory, job->tiles, &upper->field));
  return search_upper(
      job->scratch, job->like, round_search(job), worth,
      (job->settings->judge_mechanism ? tolerance_share : final_share) * wanted_gap(job), upper);
}

static talik_status enclose_laws(prover *job, arena *scratch, bound_cell *cells[BOUND_SIDES]) {
  for (int pass = 0;; pass++) {
    int t = 0;
    TRY(bound_cells_of(scratch, job->tiles, &job->net, cells, job->error));
    while (t < job->net.count && cells[BOUND_LOWER][t].is_enclosed)
      t++;
    if (t == job->net.count)
      return TALIK_OK;
    if (pass == MOST_ENCLOSING_PASSES || job->net.count > job->settings->max_triangles) {
      job->found->end = PROOF_NOT_ENCLOSED;
      job->found->culprit = cells[BOUND_LOWER][t].material;
      job->found->culprit_at = face_centre(&job->net, t);
      return TALIK_OK;
    }
    TRY(proof_mesh_split_unenclosed(&job->net, cells[BOUND_LOWER]));
  }
}

static talik_status begin_trials(prover *job, bound_trial trials[BOUND_SIDES]) {
  bound_cell *cells[BOUND_SIDES];
  arena *scratch;
  NEW_ARENA(job->scratch, scratch);
  TRY(enclose_laws(job, scratch, cells));
  for (bound_side side = 0; side < BOUND_SIDES; side++) {
    bound_trial *own = &trials[side];
    *own = (bound_trial){.kind = job->settings->kind,
                         .field.factor = NAN,
                         .value = side == BOUND_LOWER ? -INFINITY : INFINITY};
    NEW_ARENA(job->memory, own->memory);
    if (job->found->end != PROOF_NOT_TRIED)
      continue;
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
static void keep_if_better(prover *job, bound_side side, const bound_trial *own, arena **spent) {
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

static bool has_uneven_weight(const prover *job) {
  return job->found->weight_misfit > weight_allowance * job->settings->accuracy;
}

static talik_status gather_errors(const prover *job, const bound_trial trials[BOUND_SIDES],
                                  double *errors) {
  const bound_trial *lower = &trials[BOUND_LOWER], *upper = &trials[BOUND_UPPER];
  const bool is_reduced = job->settings->kind == FACTOR_SAFETY;
  double *shares;
  NEW(job->scratch, shares, job->net.count);
  for (int t = 0; t < job->net.count; t++)
    errors[t] = even_weight / job->net.count;
  if (lower->has_field && upper->has_field && isfinite(job->gap)) {
    const double divisors[] = {is_reduced ? lower->value : 1, is_reduced ? upper->value : 1};
    gap_shares(&lower->field, &upper->field, divisors,
               job->settings->kind == FACTOR_GREATEST_LOAD ? lower->value : 1, shares);
  } else if (upper->has_field && !(lower->value > 0)) {
    shear_shares(&upper->field, shares);
  }
  add_normalised(&job->net, shares, 1, errors);
  if (lower->has_field)
    add_normalised(&job->net, lower->work, rival_weight, errors);
  if (upper->has_field && has_uneven_weight(job)) {
    weight_misfit_shares(&upper->field, shares);
    add_normalised(&job->net, shares, 1, errors);
  }
  return TALIK_OK;
}

static talik_status refine(prover *job, const bound_trial trials[BOUND_SIDES]) {
  const bound_trial *lower = &trials[BOUND_LOWER];
  const int count = job->net.count;
  const double share =
      fmax(best_cut, fmin(aim_share, aim_share * wanted_gap(job) / fmax(job->gap, 0)));
  double *errors;
  int hub = -1;
  NEW(job->scratch, errors, count);
  TRY(gather_errors(job, trials, errors));
  if (lower->has_field && isfinite(job->gap) && !job->settings->judge_mechanism &&
      job->gap > fmax(stagnant_share * job->former_gap, 2 * wanted_gap(job)))
    TRY(proof_mesh_ruling_hub(&job->net, lower->work, &hub));
  if (lower->has_field)
    TRY(proof_mesh_narrow_fans(&job->net, lower->work, lower->corner_work,
                               job->settings->accuracy));
  TRY(proof_mesh_refine(&job->net, errors, hub < 0 ? share : aim_share, (int)(least_growth * count),
                        (int)fmin(most_growth * count, job->settings->max_triangles - 1)));
  return hub < 0 ? TALIK_OK : proof_mesh_close_in(&job->net, hub);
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
  if (is_negligible(job))
    return PROOF_NEGLIGIBLE;
  if (fmax(least_growth * job->net.count, needed / 2) > job->settings->max_triangles)
    return PROOF_TOO_LARGE;
  return found->step_count + 1 == MOST_ROUNDS || blind >= MOST_BLIND_ROUNDS ? PROOF_OUT_OF_ROUNDS
                                                                            : PROOF_NOT_TRIED;
}

/* What is missing at the limit says more than the limit does. */
static proof_end end_at_limit(const prover *job, proof_end limit) {
  const proof *found = job->found;
  if (job->has_bare_load)
    return PROOF_BARE_LOAD;
  if (limit == PROOF_TOO_LARGE && found->step_count == 1)
    return limit;
  if (!proof_has(found, BOUND_LOWER))
    return PROOF_NO_FIELD;
  return proof_has(found, BOUND_UPPER) ? limit : PROOF_NO_CHECKED_MECHANISM;
}

/* There is no load to multiply, or the lower bound is beyond measure and a large one is proved. */
static bool is_unbounded(const bound_trial *lower, double proven) {
  return lower->bracket.verdict == OUTCOME_UNBOUNDED && (!lower->has_field || !isnan(proven));
}

static talik_status measure_weight(const prover *job, const bound_trial *upper) {
  double *shares;
  NEW(job->scratch, shares, job->net.count);
  if (upper->has_field)
    job->found->weight_misfit = weight_misfit_shares(&upper->field, shares);
  return TALIK_OK;
}

static proof_end judge_round(const prover *job, const bound_trial *upper, proof_end limit) {
  const proof *found = job->found;
  const double lower = found->bounds[BOUND_LOWER].factor;
  if (relative_gap(lower, found->bounds[BOUND_UPPER].factor) <= 2 * job->settings->accuracy &&
      !has_uneven_weight(job))
    return PROOF_CLOSED;
  if (progress_is_interrupted(job->like->options))
    return PROOF_INTERRUPTED;
  if (upper->bracket.verdict == OUTCOME_UNSTABLE || (!(lower > 0) && is_negligible(job)))
    return PROOF_NO_STRENGTH;
  return found->end == PROOF_NOT_TRIED && limit != PROOF_NOT_TRIED ? end_at_limit(job, limit)
                                                                   : found->end;
}

/* A mechanism is worth its check if it could close the gap, or show that nothing stands. */
static double worth_checking(const prover *job) {
  const double proven = job->found->bounds[BOUND_LOWER].factor;
  if (job->settings->judge_mechanism)
    return INFINITY;
  if (job->settings->kind == FACTOR_SAFETY && !(proven > 0))
    return negligible_safety;
  return proven + wanted_gap(job) * fabs(proven);
}

/* The first mesh may see another slide than the finer ones do, so it is not judged. */
static talik_status judge_mechanism(const prover *job) {
  const proof_settings *settings = job->settings;
  proof *found = job->found;
  const int last = found->step_count - 1;
  bool is_wanted;
  if (last < 1 || found->end != PROOF_NOT_TRIED || !proof_has(found, BOUND_UPPER))
    return TALIK_OK;
  TRY(settings->judge_mechanism(settings->context, &found->bounds[BOUND_UPPER], &is_wanted));
  if (!is_wanted)
    found->end = PROOF_UNWANTED;
  else if (last > 1 && relative_gap(found->steps[last].upper, found->steps[last - 2].upper) <
                           settings->accuracy)
    found->end = PROOF_SETTLED;
  return TALIK_OK;
}

static talik_status take_round(prover *job, bound_trial trials[BOUND_SIDES],
                               arena *spent[BOUND_SIDES]) {
  proof *found = job->found;
  const proof_end limit = limit_reached(job);
  bound_trial *lower = &trials[BOUND_LOWER], *upper = &trials[BOUND_UPPER];
  TRY(find_lower(job, lower));
  keep_if_better(job, BOUND_LOWER, lower, &spent[BOUND_LOWER]);
  const double proven = found->bounds[BOUND_LOWER].factor;
  if (is_unbounded(lower, proven))
    found->end = PROOF_NO_MECHANISM;
  else if (proven >= job->settings->enough)
    found->end = PROOF_ENOUGH;
  else
    TRY(find_upper(job,
                   limit == PROOF_NOT_TRIED && found->end == PROOF_NOT_TRIED ? worth_checking(job)
                                                                             : INFINITY,
                   upper));
  TRY(measure_weight(job, upper));
  keep_if_better(job, BOUND_UPPER, upper, &spent[BOUND_UPPER]);
  APPEND(job->memory, found->steps, found->step_count,
         (proof_step){job->net.count, lower->value, upper->value});
  job->former_gap = job->gap;
  job->gap = relative_gap(lower->value, upper->value);
  job->guess = lower->value > 0 ? lower->value : job->guess;
  found->end = judge_round(job, upper, limit);
  return job->settings->judge_mechanism ? judge_mechanism(job) : TALIK_OK;
}

static talik_status take_lower_round(prover *job, bound_trial trials[BOUND_SIDES],
                                     arena *spent[BOUND_SIDES]) {
  proof *found = job->found;
  bound_trial *lower = &trials[BOUND_LOWER];
  TRY(find_lower(job, lower));
  keep_if_better(job, BOUND_LOWER, lower, &spent[BOUND_LOWER]);
  APPEND(job->memory, found->steps, found->step_count,
         (proof_step){job->net.count, lower->value, INFINITY});
  job->guess = lower->field.factor;
  if (job->has_bare_load)
    found->end = PROOF_BARE_LOAD;
  else if (is_unbounded(lower, lower->field.factor))
    found->end = PROOF_NO_MECHANISM;
  else if (found->end == PROOF_NOT_TRIED && (2 * job->net.count > job->settings->lower_triangles ||
                                             found->step_count == MOST_BLIND_ROUNDS))
    found->end = PROOF_TOO_LARGE;
  return TALIK_OK;
}

static talik_status take_rounds(prover *job) {
  while (job->found->end == PROOF_NOT_TRIED) {
    bound_trial trials[BOUND_SIDES];
    TRY(begin_trials(job, trials));
    arena *spent[] = {trials[BOUND_LOWER].memory, trials[BOUND_UPPER].memory};
    if (job->found->end == PROOF_NOT_TRIED)
      TRY((job->settings->lower_triangles ? take_lower_round : take_round)(job, trials, spent));
    if (job->found->end == PROOF_NOT_TRIED)
      TRY(refine(job, trials));
    for (bound_side side = 0; side < BOUND_SIDES; side++)
      arena_free(spent[side]);
  }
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
                .guess = settings->search.guess};
  *found = (proof){.end = tiles->is_tangled ? PROOF_CURVED : PROOF_NOT_TRIED,
                   .bounds = {{.factor = NAN}, {.factor = NAN}},
                   .bulge = tiles->bulge};
  if (tiles->is_tangled)
    return TALIK_OK;
  NEW_ARENA(memory, job.scratch);
  TRY(proof_mesh_first(job.scratch, tiles, settings->accuracy, &job.net, error));
  if (job.net.count > settings->max_triangles)
    found->end = PROOF_TOO_LARGE;
  TRY(take_rounds(&job));
  if (has_uneven_weight(&job) && found->end != PROOF_INTERRUPTED && found->end != PROOF_ENOUGH)
    found->end = PROOF_UNEVEN_WEIGHT;
  arena_free(job.scratch);
  return TALIK_OK;
}
