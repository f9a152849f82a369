/* The step is the model's own return, at the strength that its own flow leaves. So one scalar is
 * sought, the growth of κ, and every model and cut-off softens in the same way. */
#include "ground/material/softening.h"

#include "base/arena.h"
#include "base/root.h"
#include "base/units.h"
#include "ground/material/principal.h"

#include <math.h>

static const double width_in_lengths = 1.5 * M_PI, slip_in_lengths = 1.5 * M_PI + 2;

double softening_length(double band_width) {
  return band_width / width_in_lengths;
}

double softening_profile_ratio(void) {
  const double squares = 3 * M_PI + 3; /* ∫ (1 + √2 cos y)² dy */
  return width_in_lengths * squares / (slip_in_lengths * slip_in_lengths);
}

static double tangent_of(double degrees) {
  return tan(degrees * RADIANS_PER_DEGREE);
}

softening_law softening_law_of(const soil *ground) {
  const soil_softening *given = &ground->softening;
  const double friction = tangent_of(ground->friction);
  return (softening_law){
      .peak = soil_constants_of(ground),
      .cohesion = ground->cohesion,
      .friction = friction,
      .cohesion_loss = given->lost_cohesion,
      .friction_loss = friction - tangent_of(ground->friction - given->lost_friction),
      .dilation = ground->lost_dilation > 0 ? tangent_of(ground->friction - ground->lost_dilation)
                                            : INFINITY,
      .tension = ground->has_cut_off ? ground->tension : INFINITY,
      .keeps_tension = ground->keeps_tension,
      .per_shear = given->slip > 0
                       ? slip_in_lengths * softening_length(given->band_width) / given->slip
                       : 0};
}

static stress_cone first_cone(const yield_surface *surface, double tangent) {
  stress_cone cones[MOST_SURFACE_CONES];
  const double cosine = 1 / sqrt(1 + tangent * tangent);
  surface->cones(tangent * cosine, cosine, cones);
  return cones[0];
}

static soil_constants constants_at(const softening_law *law, double divisor, double lost_share) {
  soil_constants constants = law->peak;
  if (divisor != 1 || law->friction_loss > 0) {
    const double friction = (law->friction - lost_share * law->friction_loss) / divisor;
    const stress_cone yield = first_cone(constants.surface, friction);
    const stress_cone potential = law->dilation / divisor < friction
                                      ? first_cone(constants.surface, law->dilation / divisor)
                                      : yield;
    constants.eta = yield.by_p + yield.by_z;
    constants.eta_flow = potential.by_p + potential.by_z;
    constants.xi_c = yield.strength * (law->cohesion - lost_share * law->cohesion_loss) / divisor;
  } else if (law->cohesion_loss > 0) {
    constants.xi_c *= 1 - lost_share * law->cohesion_loss / law->cohesion;
  }
  constants.tension = law->tension / (law->keeps_tension ? 1 : divisor);
  return constants;
}

typedef struct {
  const softening_law *law;
  double divisor;
  double trial[COMPONENTS];
} point_step;

/* A perfectly plastic return. */
typedef struct {
  double flow[COMPONENTS], shear; /* Δε_p and Δκ */
  double normal[COMPONENTS];      /* ∂Δκ/∂Δε_p */
} plastic_flow;

static void return_at(const point_step *step, double lost_share, soil_response *response) {
  const soil_constants constants = constants_at(step->law, step->divisor, lost_share);
  soil_return(&constants, step->trial, response);
}

static plastic_flow flow_of(const point_step *step, const soil_response *response) {
  plastic_flow found = {0};
  double elastic[COMPONENTS], squared = 0;
  if (response->regime == REGIME_ELASTIC)
    return found;
  elastic_strain_of(&step->law->peak, response->stress, elastic);
  for (int c = 0; c < COMPONENTS; c++)
    found.flow[c] = step->trial[c] - elastic[c];
  const double mean = (found.flow[XX] + found.flow[YY] + found.flow[ZZ]) / 3;
  for (int c = 0; c < COMPONENTS; c++) {
    found.normal[c] = c == XY ? found.flow[c] : 2 * (found.flow[c] - mean);
    squared += found.normal[c] * found.normal[c] * (c == XY ? 1 : 0.5);
  }
  found.shear = sqrt(squared);
  for (int c = 0; c < COMPONENTS && squared > 0; c++)
    found.normal[c] /= found.shear;
  return found;
}

/* ∂σ/∂κ̂ at a fixed trial strain, by a difference within the regime. Returns ∂Δκ/∂κ̂. */
static double weakening_rate(const point_step *step, double lost_share, const soil_response *here,
                             const plastic_flow *flow, double rate[COMPONENTS]) {
  const softening_law *law = step->law;
  soil_response near;
  double change = -1e-6, strain[COMPONENTS], growth = 0;
  CLEAR(rate, COMPONENTS);
  if (lost_share >= 1 || here->regime == REGIME_ELASTIC ||
      law->cohesion_loss + law->friction_loss == 0)
    return 0;
  return_at(step, lost_share + change, &near);
  if (near.regime != here->regime) {
    change = fmin(-change, 1 - lost_share);
    return_at(step, lost_share + change, &near);
  }
  for (int c = 0; c < COMPONENTS; c++)
    rate[c] = (near.stress[c] - here->stress[c]) / change * law->per_shear;
  elastic_strain_of(&law->peak, rate, strain);
  for (int c = 0; c < COMPONENTS; c++)
    growth -= flow->normal[c] * strain[c];
  return growth;
}

/* With m the flow and a = D m, the return's tangent is D̃ − a bᵀ/(m·b). Taking off a mᵀ/(m·a) times
 * that leaves D̃ − a aᵀ/(m·a). Hardening gives back the share `regained` of the last term. */
static void set_convex_tangent(const softening_law *law, const plastic_flow *flow, double regained,
                               softening_response *response) {
  soil_response relief;
  double row[COMPONENTS] = {0}, work = 0;
  elastic_response(&law->peak, flow->flow, &relief);
  for (int i = 0; i < COMPONENTS; i++) {
    work += flow->flow[i] * relief.stress[i];
    row[i] -= regained * relief.stress[i];
    for (int j = 0; j < COMPONENTS; j++)
      row[j] += flow->flow[i] * response->soil.tangent[i][j];
  }
  const double per_work = work > 0 ? 1 / work : 0;
  for (int i = 0; i < COMPONENTS; i++)
    for (int j = 0; j < COMPONENTS; j++)
      response->convex_tangent[i][j] =
          (response->soil.tangent[i][j] + response->soil.tangent[j][i] -
           (relief.stress[i] * row[j] + relief.stress[j] * row[i]) * per_work) /
          2;
}

/* With g(ε, κ̂) the return's Δκ:  dκ = g_ε dε + g_κ̂ (2 dκ̄ − dκ),  dσ = D dε + σ_κ̂ (2 dκ̄ − dκ). */
static void linearise(const softening_law *law, const plastic_flow *flow,
                      const double rate[COMPONENTS], double growth, softening_response *response) {
  double normal_strain[COMPONENTS];
  const double damping = 1 / (1 + growth);
  set_convex_tangent(law, flow, fmax(0, growth * damping), response);
  elastic_strain_of(&law->peak, flow->normal, normal_strain);
  response->shear_by_average = 2 * growth * damping;
  for (int j = 0; j < COMPONENTS; j++) {
    double by_strain = flow->normal[j];
    for (int i = 0; i < COMPONENTS; i++)
      by_strain -= normal_strain[i] * response->soil.tangent[i][j];
    response->shear_by_strain[j] = by_strain * damping;
    response->stress_by_average[j] = 2 * rate[j] * damping;
    for (int i = 0; i < COMPONENTS; i++)
      response->soil.tangent[i][j] -= rate[i] * response->shear_by_strain[j];
  }
}

void softening_step(const softening_law *law, double divisor, const soil_state *start,
                    const double strain[COMPONENTS], double average, soil_state *end,
                    softening_response *response) {
  point_step step = {.law = law, .divisor = divisor};
  root_bracket bracket = {{0, -INFINITY}, {INFINITY, INFINITY}, 0};
  plastic_flow flow = {0};
  double shear = 0, rate[COMPONENTS] = {0}, growth = 0, precision = 0, last_share = NAN;
  trial_strain_of(start, strain, step.trial);
  *end = *start;
  for (int iteration = 0; iteration < 60; iteration++) {
    const double share = fmin(1, law->per_shear * (2 * average - start->plastic_shear - shear));
    if (iteration > 0 && share == last_share)
      break;
    response->lost_share = last_share = share;
    return_at(&step, share, &response->soil);
    if (iteration == 0 && response->soil.regime == REGIME_ELASTIC)
      return;
    flow = flow_of(&step, &response->soil);
    growth = weakening_rate(&step, share, &response->soil, &flow, rate);
    precision = fmax(precision, 1e-10 * flow.shear + 1e-16);
    const double excess = shear - flow.shear;
    if (fabs(excess) <= precision)
      break;
    root_narrow(&bracket, (root_trial){shear, excess});
    const double next = growth > -1 ? shear - excess / (1 + growth) : flow.shear;
    shear = isfinite(bracket.positive.at) ? root_guard(&bracket, next) : next;
  }
  soil_state_add_flow(end, flow.flow);
  end->plastic_shear += flow.shear;
  linearise(law, &flow, rate, growth, response);
}
