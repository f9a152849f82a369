/* The mechanism says what a change of the pore pressure does to the factor. So a finer flow shows
 * the error of a coarser one without another proof, and only a flow that fails is proved anew. */
#include "analyses/stability/seepage_refinement.h"

#include "ground/mesh/marking.h"
#include "solvers/bounds/pressure_sensitivity.h"
#include "solvers/fem/laying.h"
#include "solvers/water/seepage.h"

/* The flow is refined so many times at most, for all proofs together. */
enum { MOST_LEVELS = 3 };

/* Where water leaves by a shore or a hollow corner, its gradient has no limit. A slide without
 * cohesion then shrinks with the mesh, and each proof costs more and settles nothing. Such a slide
 * lies in a few elements, and has a large error although its exit face is resolved. */
enum { FEW_ELEMENTS = 8 };
static const double singular_error = 0.05;

/* The elements that are split hold this share of the mechanism's doubt. */
static const double marked_share = 0.7;

typedef struct {
  arena *memory, *scratch;
  const site *ground;
  int max_elements;
  pressure_sensitivity sensitivity;
  talik_error *error;
} refiner;

/* Frozen ground has no pore pressure, and a material may have its own. */
static void keep_seepage_weights(refiner *job, const site_fields *fields) {
  pressure_sensitivity *all = &job->sensitivity;
  int kept = 0;
  for (int i = 0; i < all->count; i++) {
    const pressure_weight own = all->points[i];
    const site_material *given = &job->ground->materials[own.material];
    if (given->water_table.count == 0 && isnan(given->laws.pore_pressure_ratio) &&
        material_thawed_share(&given->laws, field_at(&fields->temperature, own.at)) > 0)
      all->points[kept++] = own;
  }
  all->count = kept;
}

/* The share of the factor that the pore pressure takes, to first order. */
static double effect_of(const refiner *job, const site_fields *fields) {
  const pressure_sensitivity *all = &job->sensitivity;
  double sum = 0;
  for (const pressure_weight *own = all->points; own < all->points + all->count; own++)
    sum += own->weight * fmax(0, field_at(&fields->water_pressure, own->at));
  return sum;
}

/* An element's doubt is the mechanism's weight in it, times the error of its heads. The errors that
 * reach it from afar are those of the whole flow, which the seepage marks by itself. */
static talik_status refine_flow(const refiner *job, site_fields *fields, int *marks) {
  const pressure_sensitivity *all = &job->sensitivity;
  const seepage_flow *flow = fields->flow;
  double *doubt;
  bool *marked;
  NEW(job->scratch, doubt, flow->grid->element_count);
  NEW(job->scratch, marked, flow->grid->element_count);
  for (const pressure_weight *own = all->points; own < all->points + all->count; own++) {
    mesh_location found;
    if (mesh_locate_indexed(flow->grid, fields->water_pressure.elements, own->at, &found))
      doubt[found.element] += fabs(own->weight) * flow->head_errors[found.element];
  }
  TRY(mark_largest_errors(job->scratch, flow->grid->element_count, doubt, marked_share, marked));
  *marks = 0;
  for (int e = 0; e < flow->grid->element_count; e++)
    *marks += marked[e];
  return seepage_refine_field(job->memory, job->ground, marked, job->max_elements, fields,
                              job->error);
}

/* Goes on to finer fields until one more level changes little. A level halves the marked share of
 * an error that is of first order at worst, which gives the whole error from the change. */
static talik_status settle_flow(const refiner *job, double aim, site_fields *fields, int *levels,
                                double *factor_error) {
  for (double effect = effect_of(job, fields);; (*levels)++) {
    site_fields finer = *fields;
    int marks;
    TRY(refine_flow(job, &finer, &marks));
    if (finer.flow == fields->flow)
      return TALIK_OK;
    const double change = effect_of(job, &finer) - effect;
    *factor_error = fabs(change) / (marked_share / 2);
    if (*factor_error <= aim || *levels == MOST_LEVELS ||
        (marks <= FEW_ELEMENTS && *factor_error > singular_error))
      return TALIK_OK;
    *fields = finer;
    effect += change;
  }
}

static talik_status lay_anew(const collapse_search *run, const site_fields *fields,
                             const model **body) {
  const mesh *grid = (*body)->grid;
  model *renewed;
  NEW(run->memory, renewed, 1);
  *body = renewed;
  return model_build(run->memory, run->found->ground, fields, grid, renewed, run->error);
}

talik_status seepage_refine_for_proof(collapse_search *run, const proof_settings *settings,
                                      const proof *proved, seepage_trial *trial) {
  limit_state *found = run->found;
  const seepage_flow *given = found->first_body->fields->flow;
  refiner job = {run->memory, .ground = found->ground, .max_elements = run->max_elements,
                 .error = run->error};
  site_fields *fields;
  seepage_flow *flow;
  trial->is_stale = false;
  if (!given || !(settings->accuracy > 0) || proved->end == PROOF_INTERRUPTED ||
      !proof_has(proved, BOUND_LOWER) || !proof_has(proved, BOUND_UPPER))
    return TALIK_OK;
  double factor_error = given->inflow > 0 ? INFINITY : 0; /* still water is exact */
  NEW(run->memory, fields, 1);
  *fields = *found->first_body->fields;
  if (factor_error > 0) {
    NEW_ARENA(run->scratch, job.scratch);
    TRY(pressure_sensitivity_of(job.scratch, proved, settings->kind,
                                load_set(job.ground, LOAD_WATER), &job.sensitivity));
    keep_seepage_weights(&job, fields);
    TRY(settle_flow(&job, SEEPAGE_SHARE * settings->accuracy, fields, &trial->levels,
                    &factor_error));
    arena_free(job.scratch);
  }
  trial->is_stale = fields->flow != given;
  NEW(run->memory, flow, 1);
  *flow = *fields->flow;
  flow->factor_error = trial->is_stale ? NAN : factor_error;
  fields->flow = flow;
  const bool is_first = found->body == found->first_body;
  TRY(lay_anew(run, fields, &found->first_body));
  if (!is_first)
    return lay_anew(run, fields, &found->body);
  found->body = found->first_body;
  return TALIK_OK;
}
