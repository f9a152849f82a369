/* The face runs from its top O to its foot A. The wedge OAB, the fan OBC and the wedge OCD each
 * move at right angles to their rays from O, and so at φ to the rupture ABCD. The first wedge has
 * unit speed, and the thrust, inclined at δ, does the work P cos(ρ + δ) on it. */
#include "analyses/scour/passive.h"

#include "base/minimum.h"

typedef struct {
  double alpha, beta, phi, delta; /* radians */
  double adhesion;                /* as a share of c */
  bool for_cohesion;
  double rho, eta; /* the angles at O of the first wedge and of the last */
} mechanism;

static double coefficient_of(mechanism *m) {
  const double psi = m->alpha + m->beta - m->rho - m->eta, spiral = tan(m->phi);
  const double growth = exp(psi * spiral); /* of radius and of speed, across the fan */
  const double oa = 1 / sin(m->alpha), ob = oa * cos(m->rho - m->phi) / cos(m->phi);
  const double oc = ob * growth, cd = oc * sin(m->eta) / cos(m->eta + m->phi);
  double work;
  if (m->for_cohesion) {
    const double fan = spiral > 0 ? expm1(2 * psi * spiral) / spiral : 2 * psi;
    work = (1 + m->adhesion) * oa * sin(m->rho) + ob * fan + cd * cos(m->phi) * growth;
  } else {
    /* Twice each part's area, times its upward speed. OB and OC dip at these angles. */
    const double first = m->alpha - m->rho, last = first - psi, k = 3 * spiral;
    const double fan =
        (pow(growth, 3) * (k * cos(last) - sin(last)) - k * cos(first) + sin(first)) / (1 + k * k);
    work = oa * ob * sin(m->rho) * cos(first) + ob * ob * fan +
           oc * cd * cos(m->phi) * growth * cos(last);
  }
  return work / cos(m->rho + m->delta);
}

/* The least cost over an angle from 0 to just short of `most`. The cost's last call is at the best
 * angle, which so stays in the mechanism. */
static double least_cost(double (*cost)(void *, double), mechanism *m, double most) {
  return cost(m, minimum_place(cost, m,
                               (minimum_scan){0, most * (1 - 1e-9), .intervals = 8, .rounds = 10}));
}

static double cost_of_eta(void *context, double eta) {
  mechanism *m = context;
  m->eta = eta;
  return coefficient_of(m);
}

static double cost_of_rho(void *context, double rho) {
  mechanism *m = context;
  m->rho = rho;
  return least_cost(cost_of_eta, m, fmin(M_PI_2 - m->phi, m->alpha + m->beta - rho));
}

static sandwich least_sandwich(const passive_face *wall, bool for_cohesion) {
  mechanism m = {.alpha = wall->face * RADIANS_PER_DEGREE,
                 .beta = wall->slope * RADIANS_PER_DEGREE,
                 .phi = wall->friction * RADIANS_PER_DEGREE,
                 .delta = wall->wall_friction * RADIANS_PER_DEGREE,
                 .for_cohesion = for_cohesion};
  if (wall->has_adhesion)
    m.adhesion = m.phi > 0 ? tan(m.delta) / tan(m.phi) : 1;
  const double least = least_cost(cost_of_rho, &m, fmin(M_PI_2 - m.delta, m.alpha + m.beta));
  return (sandwich){least, m.rho / RADIANS_PER_DEGREE,
                    (m.alpha + m.beta - m.rho - m.eta) / RADIANS_PER_DEGREE};
}

sandwich sandwich_for_weight(const passive_face *wall) {
  return least_sandwich(wall, false);
}

sandwich sandwich_for_cohesion(const passive_face *wall) {
  return least_sandwich(wall, true);
}

void sandwich_rupture(const passive_face *wall, sandwich shape, double line[RUPTURE_POINTS][2]) {
  const double phi = wall->friction;
  const double eta = wall->face + wall->slope - shape.wedge - shape.fan;
  const double oa = 1 / sin_deg(wall->face), ob = oa * cos_deg(shape.wedge - phi) / cos_deg(phi);
  double radius = oa, dip = wall->face;
  for (int i = 0; i < RUPTURE_POINTS; i++) {
    if (i == RUPTURE_POINTS - 1) {
      radius *= cos_deg(phi) / cos_deg(eta + phi);
      dip = -wall->slope;
    } else if (i > 0) {
      const double turn = shape.fan * (i - 1) / (RUPTURE_POINTS - 3);
      radius = ob * exp(turn * RADIANS_PER_DEGREE * tan_deg(phi));
      dip = wall->face - shape.wedge - turn;
    }
    line[i][0] = radius * cos_deg(dip);
    line[i][1] = -radius * sin_deg(dip);
  }
}

double coulomb_coefficient(const passive_face *wall) {
  const double a = wall->face, b = wall->slope, phi = wall->friction, delta = wall->wall_friction;
  if (a + b + phi + delta >= 180)
    return INFINITY;
  /* The usual form, multiplied out so that it has no 0/0 where the face leans at φ. */
  const double face = sin_deg(a + delta), ground = sin_deg(a + b);
  const double root = sqrt(face * ground) + sqrt(sin_deg(phi + delta) * sin_deg(phi + b));
  return ground * pow(root / (sin_deg(a) * sin_deg(a + b + phi + delta)), 2);
}
