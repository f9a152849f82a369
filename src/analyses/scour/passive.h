/* The passive resistance of soil to a plane face. Angles are in degrees. */
#pragma once

#include "base/angles.h"

typedef struct {
  double friction, wall_friction; /* φ, and δ ≤ φ */
  double face;       /* through the soil from the horizontal; above 90 the face overhangs it */
  double slope;      /* of the ground, positive if it rises away from the face */
  bool has_adhesion; /* of c tan δ / tan φ */
} passive_face;

/* Rigid wedge, log-spiral fan, rigid wedge (Chen and Rosenfarb 1973). */
typedef struct {
  double coefficient;
  double wedge, fan; /* ρ and ψ, the angles at the top of the face */
} sandwich;

/* The least upper bounds on a face of height H: P = ½ γ H² Kpγ and P = c H Kpc, each inclined at δ
 * to the normal. The adhesion acts on the face besides. */
sandwich sandwich_for_weight(const passive_face *wall);
sandwich sandwich_for_cohesion(const passive_face *wall);

enum { RUPTURE_POINTS = 20 };

/* From the foot of a face of unit height to the ground, with the origin at the top of the face. */
void sandwich_rupture(const passive_face *wall, sandwich shape, double line[RUPTURE_POINTS][2]);

/* Kpγ from a plane rupture; INFINITY where no plane can slide. */
double coulomb_coefficient(const passive_face *wall);

typedef struct {
  double normal, shear;              /* on the face, kN/m; the shear includes the adhesion */
  double height;                     /* of the normal force above the foot */
  double rupture[RUPTURE_POINTS][2]; /* in metres, from the top of the face */
} stress_field;

/* The turn of the principal stress between the ground and the face. Below zero the field would
 * need a stress discontinuity. */
double sokolovski_fan(const passive_face *wall);

/* The method of characteristics (Sokolovski 1965), under level ground and with adhesion. Returns
 * whether the net reached the foot of the face. */
bool sokolovski_solve(const passive_face *wall, double height, double unit_weight, double cohesion,
                      double surcharge, stress_field *field);
