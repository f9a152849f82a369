/* The forces on an ice keel that ploughs the seabed, by the models that Walter and Phillips (1998)
 * give or review. Places are measured forwards and upwards from the keel's toe. */
#pragma once

#include "analyses/scour/passive.h"
#include "base/table.h"

/* Each model reads its own share of these. */
typedef struct {
  double depth, width, rake; /* D, B and α; the rake is 90° for a vertical face */
  double bed_gradient;       /* rise over run */
  double unit_weight;        /* buoyant */
  double water_unit_weight;
  double undrained_strength, cohesion;
  double friction, residual_friction, wall_friction;
  double mound_ratio, mound_slope; /* κ, and β as it falls away from the keel */
  double mound_share;              /* of Surkov's mound that counts as overburden */
  double side_factor;              /* fs */
  double resultant_angle;          /* θ1, from the horizontal */
  double load_inclination;         /* λ, from the vertical */
  double mass, speed, wind_force, current_force;
  double keel_length, draft, ice_friction, ram_friction;
  table gouging_curve; /* the keel's rise against its travel */
} keel;

/* The soil that travels with the keel: a triangle on the floor of the scour. */
typedef struct {
  double angle, height, length, area;
  double apex; /* how far ahead of the toe it touches the ice */
} dead_wedge;

dead_wedge dead_wedge_of(double rake, double friction, double height);

/* κ if the mound is as high as two side berms that hold all the soil at its angle of repose. */
double berm_mound_ratio(const keel *ice);

typedef struct {
  dead_wedge wedge;
  passive_face face;
  sandwich by_weight, by_cohesion;
  double width_factor;                   /* K3D */
  double weight_thrust, cohesion_thrust; /* P1 and P2 */
  double thrust_angle, thrust_height;    /* θ2 and Yp */
  double side_shear, base_normal, base_shear;
  double resultant, horizontal, vertical;
  double resultant_x, resultant_y;
} drained_scour;

/* Needs θ1 + φcv below 90°. */
drained_scour ccore_drained(const keel *ice);

enum { UNDRAINED_TERMS = 7 };

typedef struct {
  dead_wedge wedge;
  double terms[UNDRAINED_TERMS]; /* R1 to R5, W1 + W2 and W3, as horizontal forces */
  double horizontal, bearing_pressure, vertical_limit;
} undrained_scour;

undrained_scour ccore_undrained(const keel *ice);

typedef struct {
  double weight, base, sides, total;
} chari_force;

chari_force chari_resistance(const keel *ice, double depth);

/* Each side of the energy balance, for a scour of that length. */
double chari_energy_supplied(const keel *ice, double length);
double chari_energy_spent(const keel *ice, double length);
double chari_length(const keel *ice);

double surkov_mound_height(const keel *ice, double depth);
double surkov_force(const keel *ice, double depth);

typedef struct {
  double travel, rise, depth, mound_height;
  double front_thrust, side_thrust; /* Pcp, and Ps on one side */
  double net_weight;                /* of the ice, with its vertical inertia */
  double subgrade_reaction;         /* K; negative if the curve needs the bed to pull */
  double ram_force, horizontal, vertical;
} kioka_station;

passive_face kioka_face(const keel *ice);
double kioka_buoyancy(const keel *ice, double rise);

/* At evenly spaced stations along the gouging curve. */
void kioka_follow(const keel *ice, int count, kioka_station *stations);
