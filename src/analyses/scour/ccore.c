/* The C-CORE models of steady scouring: sections 3 and 4 of Walter and Phillips (1998). */
#include "analyses/scour/models.h"

dead_wedge dead_wedge_of(double rake, double friction, double height) {
  /* Been's angles of 90° − φ, 90° − φ/2 and 90° at rakes of 90°, 120° and 150° lie on one line. */
  const double angle = 90 - friction * fmax(0, 150 - rake) / 60;
  const double apex = height * tan_deg(rake - 90), length = apex + height * tan_deg(90 - angle);
  return (dead_wedge){angle, height, length, height * length / 2, apex};
}

double berm_mound_ratio(const keel *ice) {
  return sqrt(ice->width * tan_deg(ice->residual_friction) / (2 * ice->depth));
}

static void find_thrust(const keel *ice, drained_scour *out) {
  const double depth = ice->depth, height = out->wedge.height;
  out->face =
      (passive_face){ice->friction, ice->wall_friction, out->wedge.angle, -ice->mound_slope, true};
  out->by_weight = sandwich_for_weight(&out->face);
  out->by_cohesion = sandwich_for_cohesion(&out->face);
  out->width_factor = 1 + M_PI * depth / (6 * ice->width * tan_deg(45 - ice->friction / 2));
  const double width = ice->width * out->width_factor;
  out->weight_thrust = ice->unit_weight * width * height * height * out->by_weight.coefficient / 2;
  out->cohesion_thrust = ice->cohesion * width * depth * out->by_cohesion.coefficient;
  out->thrust_angle = out->wedge.angle + ice->wall_friction - 90;
  out->thrust_height = (out->weight_thrust * height / 3 + out->cohesion_thrust * depth / 2) /
                       (out->weight_thrust + out->cohesion_thrust);
}

drained_scour ccore_drained(const keel *ice) {
  const double height = ice->depth * (1 + ice->mound_ratio), theta = ice->resultant_angle;
  const double grip = tan_deg(ice->residual_friction);
  drained_scour out = {.wedge = dead_wedge_of(ice->rake, ice->friction, height)};
  find_thrust(ice, &out);
  const double thrust = out.weight_thrust + out.cohesion_thrust;
  const double level = thrust * cos_deg(out.thrust_angle), up = thrust * sin_deg(out.thrust_angle);
  const double side_pressure =
      ice->unit_weight * height * ice->side_factor * out.by_weight.coefficient / 2;
  out.side_shear = (side_pressure * grip + ice->cohesion) * out.wedge.area;
  out.resultant =
      (level + 2 * out.side_shear - up * grip) / (cos_deg(theta) - sin_deg(theta) * grip);
  out.horizontal = out.resultant * cos_deg(theta);
  out.vertical = out.resultant * sin_deg(theta);
  out.base_normal = out.vertical - up;
  out.base_shear = out.base_normal * grip;
  /* Moments about the toe, with N at the middle of the base and Ss at the wedge's centroid. */
  const double thrust_x = out.wedge.length - out.thrust_height * tan_deg(90 - out.wedge.angle);
  const double moment = out.base_normal * out.wedge.length / 2 + 2 * out.side_shear * height / 3 +
                        level * out.thrust_height + up * thrust_x;
  const double along_face = moment / (out.resultant * sin_deg(180 - ice->rake + theta));
  out.resultant_x = along_face * sin_deg(ice->rake - 90);
  out.resultant_y = along_face * cos_deg(ice->rake - 90);
  return out;
}

undrained_scour ccore_undrained(const keel *ice) {
  const double cu = ice->undrained_strength, d = ice->depth, b = ice->width;
  const dead_wedge wedge = dead_wedge_of(ice->rake, 0, d);
  undrained_scour out = {.wedge = wedge,
                         .terms = {cu * b * wedge.length, cu * b * d, 2 * cu * b * d,
                                   2 * cu * wedge.area, M_SQRT2 * cu * d * d,
                                   ice->unit_weight * d * d * b, ice->unit_weight * d * b * b / 4}};
  for (int i = 0; i < UNDRAINED_TERMS; i++)
    out.horizontal += out.terms[i];
  out.bearing_pressure = 5.14 * cu + 1.5 * d * (ice->unit_weight + ice->water_unit_weight);
  out.vertical_limit =
      out.bearing_pressure * wedge.length * b * pow(1 - ice->load_inclination / 90, 2);
  return out;
}
