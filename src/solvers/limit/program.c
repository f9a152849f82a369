#include "solvers/limit/program.h"

#include "numerics/linear/vector.h"

/* The step of the difference quotient in θ, as a share of it. */
static const double difference_step = 1e-7;

/* Without friction nothing bounds the pressure, and Q8 has patterns of pressure that equilibrium
 * hardly feels: the factor on a mesh that locks would creep up for ever. So below this friction, in
 * degrees, |p| is capped at these multiples of the program's stresses and of the cohesion. The cap
 * is part of the program, whatever the tolerance, and is far from any pressure in real ground. */
static const double least_friction = 0.5, cap_by_scale = 30, cap_by_cohesion = 300;

/* Equilibrium is kept to this share of the load. */
static const double equilibrium_accuracy = 1e-7;

double body_stress_scale(const plastic_body *body, const double *load) {
  return vector_total(body->equilibrium.layout->start[PARTS + 1], load) / body->extent;
}

/* 0 for a soil that has none. */
static double pressure_cap(const soil_strength *strength, const soil *ground) {
  if (!strength->body->may_lock || strength->rule == STRENGTH_TRUE ||
      ground->friction >= least_friction)
    return 0;
  return cap_by_scale * strength->scale + cap_by_cohesion * ground->cohesion / strength->reduction;
}

static int cones_of(const soil_strength *strength, const soil *ground, double theta,
                    stress_cone cones[MOST_CONES]) {
  const double divisor = strength->rule == STRENGTH_REDUCED ? -1 / theta : strength->reduction;
  const soil associated = soil_associated(divisor == 1 ? *ground : soil_reduced(*ground, divisor));
  return soil_cones(&associated, strength->rule != STRENGTH_TRUE, cones);
}

/* Gives a soil's cones at θ and their derivatives by θ, and returns how many there are. */
static int cones_with_rates(const soil_strength *strength, const soil *ground, double theta,
                            stress_cone cones[MOST_CONES], stress_cone rates[MOST_CONES]) {
  const int count = cones_of(strength, ground, theta, cones);
  const double step = -difference_step * theta;
  stress_cone ahead[MOST_CONES];
  COPY(ahead, cones, count);
  if (strength->rule == STRENGTH_REDUCED)
    cones_of(strength, ground, theta + step, ahead);
  for (int k = 0; k < count; k++) {
    rates[k] = (stress_cone){0};
    if (strength->rule == STRENGTH_SHRUNK || strength->rule == STRENGTH_GROWN) {
      rates[k].strength = strength->rule == STRENGTH_GROWN ? cones[k].strength : -cones[k].strength;
      cones[k].strength += theta * rates[k].strength;
    } else if (strength->rule == STRENGTH_REDUCED) {
      rates[k] = (stress_cone){.strength = (ahead[k].strength - cones[k].strength) / step,
                               .by_p = (ahead[k].by_p - cones[k].by_p) / step,
                               .by_z = (ahead[k].by_z - cones[k].by_z) / step};
    }
  }
  return count;
}

/* s = (strength − by_p p − by_z σzz, in_plane q, in_plane τ, out_of_plane (σzz − p)) */
static void set_cone(cone_batch *cone, int lane, const stress_cone *value,
                     const stress_cone *rate) {
  vec4 *G = cone->G.row;
  cone->h.c[0][lane] = value->strength;
  G[0].c[0][lane] = value->by_p;
  G[0].c[3][lane] = value->by_z;
  G[1].c[1][lane] = G[2].c[2][lane] = -value->in_plane;
  G[3].c[0][lane] = value->out_of_plane;
  G[3].c[3][lane] = -value->out_of_plane;
  cone->h_rate[lane] = rate->strength;
  cone->G_rate.c[0][lane] = rate->by_p;
  cone->G_rate.c[3][lane] = rate->by_z;
}

/* With R = −p, the soil's cone becomes a half-space, and the cut-off becomes p ≤ 0. */
static void make_uniaxial(cone_batch *cone, int lane, bool is_cut_off) {
  vec4 *G = cone->G.row;
  G[0].c[0][lane] -= is_cut_off ? 0 : 1;
  G[1].c[1][lane] = G[2].c[2][lane] = 0;
}

typedef struct {
  const soil *ground;
  int count;
  stress_cone cones[MOST_CONES], rates[MOST_CONES];
} known_soil;

/* Neighbouring points take turns between a few soils, so the last few are remembered. */
enum { KNOWN_SOILS = 4 };
typedef struct {
  known_soil soils[KNOWN_SOILS];
  int last, oldest;
} soil_memory;

static const known_soil *recall(soil_memory *known, const soil_strength *strength,
                                const soil *ground, double theta) {
  for (int i = 0; i < KNOWN_SOILS; i++) {
    const int at = (known->last + i) % KNOWN_SOILS;
    if (known->soils[at].ground && soil_equal(ground, known->soils[at].ground))
      return &known->soils[known->last = at];
  }
  known_soil *fresh = &known->soils[known->last = known->oldest];
  known->oldest = (known->oldest + 1) % KNOWN_SOILS;
  fresh->ground = ground;
  fresh->count = cones_with_rates(strength, ground, theta, fresh->cones, fresh->rates);
  return fresh;
}

static void describe_soils(const void *context, int part, double theta, cone_batch *batches) {
  const soil_strength *strength = context;
  const plastic_body *body = strength->body;
  const cone_operator *A = &body->equilibrium;
  const stress_cone idle = {.strength = strength->scale}, steady = {0};
  soil_memory memory = {0};
  for (int at = LANES * A->first_group[part] * A->group_size;
       at < LANES * A->first_group[part + 1] * A->group_size; at++) {
    const soil *ground = body->soil_at[at] < 0 ? NULL : &body->soils[body->soil_at[at]];
    const known_soil *known = ground ? recall(&memory, strength, ground, theta) : NULL;
    const int count = known ? known->count : 0, lane = at % LANES;
    const double cap = ground ? pressure_cap(strength, ground) : 0;
    for (int k = 0; k < strength->cone_count; k++) {
      cone_batch *cone = &batches[at / LANES * strength->cone_count + k];
      set_cone(cone, lane, k < count ? &known->cones[k] : &idle,
               k < count ? &known->rates[k] : &steady);
      cone->room[lane] =
          strength->room * (ground && strength->is_room_local ? body->stress_share[at] : 1);
      cone->reach[lane] = cap;
      if (k < count && body->is_uniaxial && body->is_uniaxial[at])
        make_uniaxial(cone, lane, k > 0);
      if (cap > 0 && k == count) { /* s = (cap, p, 0, 0) */
        cone->h.c[0][lane] = cap;
        cone->G.row[1].c[0][lane] = -1;
      }
    }
  }
}

void program_set_soils(cone_program *program, soil_strength *strength) {
  const plastic_body *body = strength->body;
  const soil *previous = NULL;
  strength->cone_count = 1;
  strength->scale = program->block_scale;
  for (int i = 0; i < LANES * operator_batches(&body->equilibrium); i++) {
    const soil *ground = body->soil_at[i] < 0 ? NULL : &body->soils[body->soil_at[i]];
    stress_cone cones[MOST_CONES];
    if (!ground || (previous && soil_equal(ground, previous)))
      continue;
    const int count =
        cones_of(strength, ground, program->theta, cones) + (pressure_cap(strength, ground) > 0);
    strength->cone_count = count > strength->cone_count ? count : strength->cone_count;
    previous = ground;
  }
  program->A = body->equilibrium;
  program->accuracy = equilibrium_accuracy;
  program->row_scale = body->extent;
  program->describe = describe_soils;
  program->context = strength;
  program->cone_count = strength->cone_count;
  program->is_linear = strength->rule != STRENGTH_REDUCED;
}
