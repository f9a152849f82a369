#include "solvers/limit/soil_blocks.h"

/* Without friction nothing bounds the pressure, and Q8 has patterns of pressure that equilibrium
 * hardly feels: the factor on a mesh that locks would creep up for ever. So below this friction, in
 * degrees, |p| is capped at these multiples of the program's stresses and of the cohesion. The cap
 * is part of the program, whatever the tolerance, and is far from any pressure in real ground. */
static const double least_friction = 0.5, cap_by_scale = 30, cap_by_cohesion = 300;

static bool are_alike(const void *data, const void *other) {
  return soil_equal(data, other);
}

/* R ≤ strength − slope p */
static block_cone circle_below(double strength, double slope) {
  return (block_cone){.strength = strength, .G = {{slope}, {0, -1}, {0, 0, -1}}};
}

static int plane_stress_cones(const void *data, const block_request *asked,
                              block_cone cones[MOST_BLOCK_CONES]) {
  const soil *ground = data;
  const plane_yield yield = plane_yield_of(*ground, asked->divisor);
  const double strength = ground->cohesion * yield.by_cohesion;
  const bool is_past_apex =
      yield.slope > 0 && yield.slope <= 1 && yield.slope * yield.tension >= strength;
  cones[0] = circle_below(strength, yield.slope);
  if (!soil_may_be_cut(ground) || (is_past_apex && !asked->is_searched))
    return 1;
  cones[1] = circle_below(yield.tension, 1);
  return 2;
}

/* With R = −p the soil's cone is a half-space, and so is p ≤ 0. */
static int uniaxial_cones(const void *data, const block_request *asked,
                          block_cone cones[MOST_BLOCK_CONES]) {
  const soil *ground = data;
  const plane_yield yield = plane_yield_of(*ground, asked->divisor);
  cones[0] =
      (block_cone){.strength = ground->cohesion * yield.by_cohesion, .G = {{yield.slope - 1}}};
  cones[1] = (block_cone){.G = {{1}}};
  return 2;
}

/* s = (strength − by_p p − by_z σzz, in_plane q, in_plane τ, out_of_plane (σzz − p)) */
static int whole_surface(const soil *ground, double divisor, block_cone cones[MOST_BLOCK_CONES]) {
  const soil associated = soil_associated(divisor == 1 ? *ground : soil_reduced(*ground, divisor));
  stress_cone own[MOST_CONES];
  const int count = soil_cones(&associated, own);
  for (int k = 0; k < count; k++)
    cones[k] = (block_cone){.strength = own[k].strength,
                            .G = {{own[k].by_p, 0, 0, own[k].by_z},
                                  {0, -own[k].in_plane},
                                  {0, 0, -own[k].in_plane},
                                  {own[k].out_of_plane, 0, 0, -own[k].out_of_plane}}};
  return count;
}

static int gauss_point_cones(const void *data, const block_request *asked,
                             block_cone cones[MOST_BLOCK_CONES]) {
  const soil *ground = data;
  if (!asked->is_for_limit)
    return whole_surface(ground, asked->divisor, cones);
  int count = plane_stress_cones(data, asked, cones);
  if (ground->friction < least_friction) /* s = (cap, p, 0, 0) */
    cones[count++] =
        (block_cone){.strength = cap_by_scale * asked->scale +
                                 cap_by_cohesion * ground->cohesion / asked->held_divisor,
                     .G = {{0}, {-1}},
                     .is_cap = true};
  return count;
}

const block_kind plane_stress_block = {plane_stress_cones, are_alike};
const block_kind uniaxial_block = {uniaxial_cones, are_alike};
const block_kind gauss_point_block = {gauss_point_cones, are_alike};
