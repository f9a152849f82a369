#include "analyses/stability/warnings.h"
#include "analyses/section/plan.h"
#include "ground/material/law_bounds.h"
#include "ground/site/pore_pressure.h"
#include "solvers/bounds/proof_gap.h"
#include "solvers/fem/recovery.h"
#include "solvers/limit/adaptivity.h"

typedef enum { EDGE_BASE, EDGE_LEFT, EDGE_RIGHT, EDGE_COUNT } model_edge;

/* The held edge of the model that a side lies on, or EDGE_COUNT. */
static model_edge edge_of(const model *body, int side) {
  const mesh *grid = body->grid;
  const double near = 1e-5 * mesh_extent(grid);
  int nodes[3];
  mesh_side_nodes(grid, side, nodes);
  const point at = grid->nodes[nodes[1]];
  double(*motion)[2] = body->loads[LOAD_DISPLACEMENT];
  if ((!body->fixed[nodes[1]][0] && !body->fixed[nodes[1]][1]) ||
      (motion && (motion[nodes[1]][0] != 0 || motion[nodes[1]][1] != 0)))
    return EDGE_COUNT;
  if (at.x < grid->lowest.x + near)
    return EDGE_LEFT;
  return at.x > grid->highest.x - near ? EDGE_RIGHT : EDGE_BASE;
}

/* The mechanism touches an edge if the elements there take a real share of its shear, or move. */
static void warn_of_edges(job *run, const site *ground, const stability_answer *answer) {
  static const char *const names[] = {"base", "left side", "right side"};
  const model *body = answer->limit.body;
  const mesh *grid = body->grid;
  double total = 0, area, shear[EDGE_COUNT + 1] = {0}, speed[EDGE_COUNT + 1] = {0};
  for (int e = 0; e < grid->element_count; e++)
    total += element_integral(grid, &body->rule, e, answer->limit.shear, &area);
  for (int i = 0; i < grid->boundary.count; i++) {
    const model_edge edge = edge_of(body, grid->boundary.members[i]);
    const int element = grid->boundary.members[i] / Q8_SIDES;
    shear[edge] += element_integral(grid, &body->rule, element, answer->limit.shear, &area);
    for (int n = 0; n < Q8_NODES; n++) {
      const double *velocity = answer->limit.mechanism[grid->elements[element][n]];
      speed[edge] = fmax(speed[edge], hypot(velocity[0], velocity[1]));
    }
  }
  for (model_edge edge = ground->is_on_bedrock ? EDGE_LEFT : EDGE_BASE; edge < EDGE_COUNT; edge++)
    if (shear[edge] > 0.02 * total || speed[edge] > 0.15)
      result_warn(run->result,
                  "the mechanism touches the %s of the model, so the factor depends on where that "
                  "is. Move it away, unless it is real%s",
                  names[edge], edge == EDGE_BASE ? ": then call it 'bedrock'" : "");
}

static void warn_of_seismic_direction(job *run, const stability_answer *answer) {
  const model *body = answer->limit.body;
  double work = 0;
  for (int n = 0; body->loads[LOAD_SEISMIC] && n < body->grid->node_count; n++)
    work += body->loads[LOAD_SEISMIC][n][0] * answer->limit.mechanism[n][0];
  if (work < 0)
    result_warn(run->result,
                "the ground slides against the seismic force. Set seismic.direction to "
                "'%s' for the worse case",
                body->seismic_direction > 0 ? "left" : "right");
}

static void warn_of_frozen_water(job *run, const slope_plan *plan, const model *body) {
  bool is_felt = !site_has_ratio(&plan->ground) && plan->ground.water_table.count == 0;
  is_felt = is_felt || !body->pore_pressure || !body->temperature;
  for (int i = 0; i < model_point_count(body) && !is_felt; i++)
    is_felt = body->pore_pressure[i] > 0;
  if (!is_felt)
    result_warn(run->result,
                "%s: no thawed ground is under water, and frozen ground has no pore "
                "pressure",
                plan->ground.temperature.place);
}

static const double warm_span = 0.3; /* K below the freezing point */

typedef struct {
  double total, warm;
  const char *place;
} warm_shear;

static bool is_warm_ice(const model *body, const material *laws, double T) {
  return laws->transition == 0 && (body->pore_pressure || laws->has_thawed) &&
         T > laws->freezing_point - warm_span;
}

static void add_shear(warm_shear *sum, double shear, bool is_warm, const site_material *entry) {
  sum->total += shear;
  sum->warm += is_warm * shear;
  sum->place = is_warm ? entry->place : sum->place;
}

static warm_shear warm_shear_on_mesh(const site *ground, const limit_state *limit) {
  const model *body = limit->body;
  warm_shear sum = {0};
  for (int e = 0; e < body->grid->element_count; e++) {
    const site_material *entry = &ground->materials[body->material_of[e]];
    bool is_warm = true;
    double area;
    for (int i = e * body->rule.count; i < (e + 1) * body->rule.count; i++)
      is_warm = is_warm && body->temperature[i] < entry->laws.freezing_point &&
                is_warm_ice(body, &entry->laws, body->temperature[i]);
    add_shear(&sum, element_integral(body->grid, &body->rule, e, limit->shear, &area), is_warm,
              entry);
  }
  return sum;
}

/* The triangles follow the front, so they tell a slide just above it from one just below. */
static warm_shear warm_shear_on_triangles(arena *memory, const site *ground,
                                          const limit_state *limit) {
  const bound *upper = &limit->bounds.bounds[BOUND_UPPER];
  const model *body = limit->body;
  double *shares = arena_array(memory, (size_t)upper->net.count, sizeof *shares);
  warm_shear sum = {0};
  if (shares)
    shear_shares(upper, shares);
  for (int t = 0; shares && t < upper->net.count; t++) {
    const site_material *entry = &ground->materials[upper->cells[t].material];
    add_shear(&sum, shares[t],
              upper->cells[t].is_frozen &&
                  is_warm_ice(body, &entry->laws,
                              field_at(&body->fields->temperature, face_centre(&upper->net, t))),
              entry);
  }
  return sum;
}

/* A front has a thin rim of such ground, so it takes a good share of the mechanism. */
static void warn_of_warm_ice(job *run, const slope_plan *plan, const limit_state *limit) {
  const double good_share = 0.5;
  if (!limit->body->temperature)
    return;
  const warm_shear sum = proof_has(&limit->bounds, BOUND_UPPER)
                             ? warm_shear_on_triangles(run->memory, &plan->ground, limit)
                             : warm_shear_on_mesh(&plan->ground, limit);
  if (sum.warm > good_share * sum.total)
    job_caution(run,
                "%s: the slide is within %g K of thawing, but has a frozen strength and no pore "
                "pressure, so the factor may drop at once as it thaws. Give its 'transition', such "
                "as 0.5 K, its 'salinity' or its 'unfrozen_water'",
                sum.place, warm_span);
}

/* Without refinement, nothing else would show that the mesh has missed the weakest ground. */
static void warn_of_hidden_layers(job *run, const slope_plan *plan, const model *body) {
  bool *marked = NULL;
  talik_error ignored;
  if (plan->settings.accuracy == 0 &&
      mark_hidden_layers(run->memory, &plan->ground, body, &marked, &ignored) == TALIK_OK && marked)
    result_warn(run->result,
                "%s: a weak layer near the face is thinner than the mesh resolves, so the factor "
                "may be much too high. Set analysis.accuracy, say to 0.01",
                plan->ground.temperature.place);
}

static void caution_of_sampled_laws(job *run, const slope_plan *plan) {
  for (int m = 0; m < plan->ground.material_count && plan->settings.accuracy == 0; m++) {
    const site_material *entry = &plan->ground.materials[m];
    if (entry->laws.varies_in_space && material_switch_count(&entry->laws) > 0)
      job_caution(
          run,
          "%s: its laws of position jump or kink, and this mesh only samples them. It may miss a "
          "weak seam, and the factor may be far too high. Set analysis.accuracy, say to 0.01",
          entry->place);
  }
}

void slope_record_warnings(job *run, const slope_plan *plan, const stability_answer *answer) {
  const model *body = answer->limit.body;
  if (plan->ground.material_count == 1 && body->grid->surface_count > 1)
    result_warn(run->result, "%s: this one material covers all %d surfaces of the mesh",
                plan->ground.materials[0].place, body->grid->surface_count);
  if (answer->limit.factor.is_locked)
    result_warn(run->result,
                "the elements lock on ground with so little friction, so the factor is too high. "
                "Use %sa finer mesh",
                body->rule.order == 3 ? "'integration: 2' or " : "");
  if (answer->followed.is_followed && answer->verdict == OUTCOME_COLLAPSE &&
      answer->end == STEPPING_STALLED && !job_is_interrupted(run))
    result_warn(
        run->result, "the steps stalled past the peak, so the curve is not followed to its end. %s",
        model_softens(body) &&
                answer->residual.upper <=
                    SPENT_SHARE * answer->history.path[answer->followed.peak.index].load_factor
            ? "The residual strength carries next to nothing, so softened ground falls away"
            : "Raise analysis.max_iterations");
  if (answer->end == STEPPING_ON_PLATEAU && !model_softens(body))
    result_warn(run->result, "the monitor point hardly settles in this mechanism, so stepping "
                             "ended before the cap. Put 'monitor' on the moving ground");
  if (answer->lacks_state && !job_is_interrupted(run))
    result_warn(run->result, "the state near collapse did not converge, so no stress or strain is "
                             "stored. The factor and the mechanism do not depend on it");
  warn_of_frozen_water(run, plan, body);
  warn_of_hidden_layers(run, plan, body);
  caution_of_sampled_laws(run, plan);
  if (answer->limit.factor.verdict == OUTCOME_COLLAPSE && answer->limit.mechanism) {
    if (!plan->settings.is_pushed || plan->ground.default_supports) /* else they are a specimen's */
      warn_of_edges(run, &plan->ground, answer);
    warn_of_warm_ice(run, plan, &answer->limit);
    warn_of_seismic_direction(run, answer);
  }
}
