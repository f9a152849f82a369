#include "analyses/island/sliding.h"

#include "base/angles.h"

double island_radius(const island *shape, double depth) {
  return shape->diameter / 2 + fmin(depth, shape->height + shape->water_depth) / shape->gradient;
}

double island_layer_bottom(const island *shape, island_layer layer) {
  const double seabed = shape->height + shape->water_depth;
  const double bottoms[] = {shape->height, seabed, seabed + shape->silt_thickness, INFINITY};
  return bottoms[layer];
}

island_layer island_layer_at(const island *shape, double depth) {
  island_layer layer = FILL_ABOVE;
  while (layer < BELOW_SILT && depth >= island_layer_bottom(shape, layer))
    layer++;
  return layer;
}

double island_unit_weight(const island *shape, island_layer layer) {
  const island_soil *ground = &shape->soils[layer];
  const double wet = 1 + ground->water_content;
  const double displaced = layer == FILL_ABOVE ? 0 : (shape->is_buoyant ? 1 : wet);
  return (wet * ground->dry_density - displaced * shape->water_density) * STANDARD_GRAVITY / 1000;
}

static sliding_plane plane_at(const island *shape, double depth, island_mode mode) {
  const island_soil *ground = &shape->soils[island_layer_at(shape, depth)];
  sliding_plane plane = {.mode = mode,
                         .depth = depth,
                         .area = M_PI * pow(island_radius(shape, depth), 2),
                         .friction = ground->friction};
  double top = 0;
  for (island_layer layer = FILL_ABOVE; layer < ISLAND_LAYERS; layer++) {
    const double bottom = fmin(depth, island_layer_bottom(shape, layer));
    const double a = island_radius(shape, top), b = island_radius(shape, bottom);
    plane.volumes[layer] = M_PI * (bottom - top) * (a * a + a * b + b * b) / 3;
    plane.weight += plane.volumes[layer] * island_unit_weight(shape, layer);
    top = bottom;
  }
  plane.resistance = ground->cohesion * plane.area + plane.weight * tan_deg(ground->friction);
  plane.strength = plane.resistance / (2 * island_radius(shape, shape->height));
  return plane;
}

/* Within a layer the resistance grows with depth, so only the highest plane of each can govern. */
sliding_plane island_weakest_plane(const island *shape, frozen_span frozen) {
  const double pushed = shape->height + shape->loading_depth;
  const double seabed = island_layer_bottom(shape, FILL_BELOW);
  sliding_plane weakest =
      frozen.bottom <= pushed || frozen.top > pushed
          ? plane_at(shape, pushed, AT_LOADING_PLANE)
          : plane_at(shape, frozen.bottom,
                     frozen.bottom < seabed ? AT_FRONT_IN_FILL : AT_FRONT_IN_SEABED);
  for (island_layer layer = FILL_BELOW; layer <= SILT; layer++) {
    const sliding_plane lower =
        plane_at(shape, island_layer_bottom(shape, layer), AT_SILT_INTERFACE);
    if (lower.depth > weakest.depth && lower.resistance < weakest.resistance)
      weakest = lower;
  }
  return weakest;
}

double consolidation_time(double thickness, double coefficient, int drained_faces) {
  return pow(thickness / drained_faces, 2) / coefficient;
}
