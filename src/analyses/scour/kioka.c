/* Kioka's block of ice, pushed at a steady speed along a given curve through a rising bed of sand.
 * The toe meets the bed at a travel of zero. */
#include "analyses/scour/models.h"

passive_face kioka_face(const keel *ice) {
  return (passive_face){ice->friction, ice->wall_friction, ice->rake,
                        atan(ice->bed_gradient) / RADIANS_PER_DEGREE, false};
}

double kioka_buoyancy(const keel *ice, double rise) {
  const double draft = fmax(0, ice->draft - rise);
  return ice->water_unit_weight * ice->width * draft *
         (ice->keel_length + draft * tan_deg(ice->rake - 90) / 2);
}

/* From the parabola through the three nearest rows. */
static void differentiate(const table *curve, double x, double *slope, double *curvature) {
  int k = 0;
  while (k + 3 < curve->count && x > (curve->rows[k + 1][0] + curve->rows[k + 2][0]) / 2)
    k++;
  const double *a = curve->rows[k], *b = curve->rows[k + 1];
  const double first = (b[1] - a[1]) / (b[0] - a[0]);
  *curvature = 0;
  if (curve->count > 2) {
    const double *c = curve->rows[k + 2];
    *curvature = 2 * ((c[1] - b[1]) / (c[0] - b[0]) - first) / (c[0] - a[0]);
  }
  *slope = first + *curvature * (x - (a[0] + b[0]) / 2);
}

/* `swept` is the area that the toe has cut so far. */
static void find_thrusts(const keel *ice, double swept, kioka_station *at) {
  const double lean = tan_deg(ice->rake - 90), bed = ice->bed_gradient;
  const double repose = tan_deg(ice->friction), buried = at->depth / (1 - lean * bed);
  /* All the sand stands against the face, in a triangle at its angle of repose. */
  const double area = swept + at->depth * buried * lean / 2;
  at->mound_height = sqrt(2 * area * (repose + bed) / ((1 + lean * repose) * (1 - lean * bed)));
  const double height = at->depth > 0 ? buried + at->mound_height : 0;
  const passive_face face = kioka_face(ice);
  at->front_thrust =
      ice->unit_weight * height * height * ice->width * coulomb_coefficient(&face) / 2;
  /* ∫ z²/2 along the side, behind the toe and then under the leaning face. */
  const double heel = fmax(0, at->depth - ice->keel_length * bed);
  const double moment =
      (pow(at->depth, 3) - pow(heel, 3)) / (6 * bed) + at->depth * at->depth * buried * lean / 6;
  at->side_thrust = ice->unit_weight * flow_number(ice->friction) * moment;
}

/*   F = Ph + 2 μ Ps + K (μ + ζ′)   and   K (1 − μ ζ′) + Pv = W − buoyancy + M V² ζ″ + Fv,
 * where the ram's friction Fv = ±μr F opposes the rise. */
static void balance(const keel *ice, kioka_station *at) {
  double slope, curvature;
  differentiate(&ice->gouging_curve, at->travel, &slope, &curvature);
  const double mu = ice->ice_friction, angle = ice->rake - 90 + ice->wall_friction;
  const double ram = ice->ram_friction * ((slope > 0) - (slope < 0));
  const double floating = kioka_buoyancy(ice, 0);
  const double weight = isnan(ice->mass) ? floating : ice->mass * STANDARD_GRAVITY / 1000;
  const double ploughing = at->front_thrust * cos_deg(angle) + 2 * mu * at->side_thrust;
  const double lift = at->front_thrust * sin_deg(angle);
  const double leverage = 1 - mu * slope - ram * (mu + slope);
  at->net_weight = weight * (1 + ice->speed * ice->speed * curvature / STANDARD_GRAVITY) -
                   kioka_buoyancy(ice, at->rise);
  at->subgrade_reaction = leverage > 0 ? (at->net_weight - lift + ram * ploughing) / leverage : NAN;
  const double bearing = leverage > 0 ? fmax(0, at->subgrade_reaction) : NAN;
  at->horizontal = ploughing + bearing * (mu + slope);
  at->vertical = lift + bearing * (1 - mu * slope);
  at->ram_force = ram * at->horizontal;
}

void kioka_follow(const keel *ice, int count, kioka_station *stations) {
  const table *curve = &ice->gouging_curve;
  const double step = curve->rows[curve->count - 1][0] / (count - 1);
  double swept = 0;
  for (int i = 0; i < count; i++) {
    kioka_station *at = &stations[i];
    *at = (kioka_station){.travel = i * step, .rise = table_at(curve, i * step)};
    at->depth = fmax(0, at->travel * ice->bed_gradient - at->rise);
    if (i > 0)
      swept += step * (at->depth + stations[i - 1].depth) / 2;
    find_thrusts(ice, swept, at);
    balance(ice, at);
  }
}
