/* A round gravel island that ice tries to slide (Kotras, Arnold and Bergman 1983). Depths are
 * measured down from its top. */
#pragma once

#include "ground/material/thermal_soil.h"

typedef enum { FILL_ABOVE, FILL_BELOW, SILT, BELOW_SILT, ISLAND_LAYERS } island_layer;

typedef struct {
  double dry_density, water_content; /* kg/m³, and a share of the dry mass */
  double friction, cohesion;
  thermal_soil thermal;
} island_soil;

typedef struct {
  double diameter, height, water_depth, silt_thickness; /* the diameter of the top */
  double gradient;                                      /* of the sides */
  double loading_depth;                                 /* of the ice's push, below the water */
  double water_density;
  bool is_buoyant; /* the usual submerged weight in place of the paper's */
  island_soil soils[ISLAND_LAYERS];
} island;

/* Below the seabed the body that slides is a cylinder. */
double island_radius(const island *shape, double depth);

/* INFINITY for the last layer. */
double island_layer_bottom(const island *shape, island_layer layer);

/* The layer just below that depth. */
island_layer island_layer_at(const island *shape, double depth);

/* Effective, in kN/m³. */
double island_unit_weight(const island *shape, island_layer layer);

typedef enum {
  AT_LOADING_PLANE,
  AT_FRONT_IN_FILL,
  AT_FRONT_IN_SEABED,
  AT_SILT_INTERFACE
} island_mode;

typedef struct {
  island_mode mode;
  double depth, area, volumes[ISLAND_LAYERS], weight;
  double friction, resistance;
  double strength; /* the resistance over the diameter at the waterline */
} sliding_plane;

/* The depths between which the ground is frozen. The bottom is the freeze front. */
typedef struct {
  double top, bottom;
} frozen_span;

/* The weakest level plane in unfrozen ground at or below the ice's push. */
sliding_plane island_weakest_plane(const island *shape, frozen_span frozen);

/* The days to a time factor of 1, at which about 90% has drained. */
double consolidation_time(double thickness, double coefficient, int drained_faces);
