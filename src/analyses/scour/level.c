/* A vertical face that moves level into a rising bed: Chari's model for clay, Surkov's for sand. */
#include "analyses/scour/models.h"
#include "base/root.h"

chari_force chari_resistance(const keel *ice, double depth) {
  const double height = depth * (1 + ice->mound_ratio);
  chari_force force = {.weight = ice->unit_weight * height * height * ice->width / 2,
                       .base = 2 * ice->undrained_strength * depth * ice->width,
                       .sides = M_SQRT2 * ice->undrained_strength * depth * depth};
  force.total = force.weight + force.base + force.sides;
  return force;
}

double chari_energy_supplied(const keel *ice, double length) {
  const double kinetic = ice->mass * ice->speed * ice->speed / 2 / 1000;
  return kinetic + (ice->wind_force + ice->current_force / 28) * length;
}

double chari_energy_spent(const keel *ice, double length) {
  const double depth = length * ice->bed_gradient;
  const chari_force last = chari_resistance(ice, depth);
  /* The mean resistance along the scour, then the published equation's further term. */
  return length * (last.weight / 3 + last.base / 2 + last.sides / 3 +
                   0.1 * ice->unit_weight * ice->width * depth * depth);
}

static double energy_lacking(const void *ice, double length) {
  return chari_energy_spent(ice, length) - chari_energy_supplied(ice, length);
}

/* The energy spent is convex in the length and that supplied is linear, so they meet once. */
double chari_length(const keel *ice) {
  double high = 1;
  while (energy_lacking(ice, high) < 0)
    high *= 2;
  return root_between(energy_lacking, ice, 0, high, 0);
}

double surkov_mound_height(const keel *ice, double depth) {
  return depth * sqrt(1 + tan_deg(ice->friction) / ice->bed_gradient);
}

double surkov_force(const keel *ice, double depth) {
  const double height = depth + ice->mound_share * surkov_mound_height(ice, depth);
  return ice->unit_weight * height * height * flow_number(ice->friction) * ice->width / 2;
}
