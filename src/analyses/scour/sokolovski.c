/* Compression is positive and z points down. With the mean stress p, the major principal stress at
 * θ below the horizontal and μ = 45° − φ/2, equilibrium at yield reads
 *
 *   dp ± 2 (p tan φ + c) dθ = γ (dz ± tan φ dx)   along   dz/dx = tan(θ ± μ).
 *
 * The + lines leave the top of the face in a fan, and then the face itself. Each − line starts on
 * the edge of the Rankine zone, crosses them all and ends on the face. */
#include "analyses/scour/passive.h"

enum { FAN_LINES = 48, MOST_LINES = 900, CORRECTIONS = 4 };

/* The − lines spread in proportion to their distance from the top, as the field itself does. */
static const double first_distance = 1e-4, spread = 1.03;

typedef struct {
  double x, z, p, theta;
} knot;

typedef struct {
  double phi, mu, unit_weight, cohesion, face, face_theta;
} medium;

static double twice_strength(const medium *m, const knot *a, const knot *b) {
  return (a->p + b->p) * tan(m->phi) + 2 * m->cohesion;
}

/* Places `at` where the − line from `from` meets the straight line through (x, z) at an angle. */
static void intersect(const medium *m, const knot *from, double x, double z, double angle,
                      knot *at) {
  const double minus = (from->theta + at->theta) / 2 - m->mu;
  const double along =
      ((from->z - z) * cos(minus) - (from->x - x) * sin(minus)) / sin(angle - minus);
  at->x = x + along * cos(angle);
  at->z = z + along * sin(angle);
}

static double weight_term(const medium *m, const knot *from, const knot *to, double sign) {
  return m->unit_weight * (to->z - from->z + sign * tan(m->phi) * (to->x - from->x));
}

static knot inner_knot(const medium *m, const knot *minus, const knot *plus) {
  knot at = {.p = (minus->p + plus->p) / 2, .theta = (minus->theta + plus->theta) / 2};
  for (int i = 0; i < CORRECTIONS; i++) {
    intersect(m, minus, plus->x, plus->z, (plus->theta + at.theta) / 2 + m->mu, &at);
    const double a = twice_strength(m, plus, &at), b = twice_strength(m, minus, &at);
    const double by_plus = plus->p + a * plus->theta + weight_term(m, plus, &at, 1);
    const double by_minus = minus->p - b * minus->theta + weight_term(m, minus, &at, -1);
    at.theta = (by_plus - by_minus) / (a + b);
    at.p = by_plus - a * at.theta;
  }
  return at;
}

/* The trapezoidal step along a − line to a known place and θ. */
static double pressure_after(const medium *m, const knot *from, const knot *to) {
  const double turn = to->theta - from->theta, rate = turn * tan(m->phi);
  return (from->p * (1 + rate) + 2 * m->cohesion * turn + weight_term(m, from, to, -1)) /
         (1 - rate);
}

static knot face_knot(const medium *m, const knot *minus) {
  knot at = {.theta = m->face_theta};
  intersect(m, minus, 0, 0, m->face, &at);
  at.p = pressure_after(m, minus, &at);
  return at;
}

static knot rankine_knot(const medium *m, double surcharge, double distance) {
  const double z = distance * sin(m->mu);
  return (knot){distance * cos(m->mu), z,
                (surcharge + m->unit_weight * z + m->cohesion * cos(m->phi)) / (1 - sin(m->phi)),
                0};
}

/* Adds the stretch of the face between two knots, as far as it lies above the foot. */
static void add_traction(const medium *m, const knot *top, const knot *bottom, double height,
                         stress_field *field) {
  const double share = fmin(1, (height - top->z) / (bottom->z - top->z));
  const double drop = share * (bottom->z - top->z), length = drop / sin(m->face);
  const double p = top->p + share * (bottom->p - top->p) / 2;
  const double radius = p * sin(m->phi) + m->cohesion * cos(m->phi);
  const double twice = 2 * (m->face_theta - m->face + M_PI_2);
  const double normal = (p + radius * cos(twice)) * length;
  field->normal += normal;
  field->shear += radius * sin(twice) * length;
  field->height += normal * (height - top->z - drop / 2);
}

/* The last − line, shrunk to pass through the foot, and carried on straight to the ground. */
static void trace_rupture(const medium *m, const knot *line, int count, double height,
                          stress_field *field) {
  const double scale = height / line[count - 1].z;
  double length = 0, walked = 0;
  for (int k = 1; k < count; k++)
    length += hypot(line[k].x - line[k - 1].x, line[k].z - line[k - 1].z);
  for (int i = 0, k = count - 1; i < RUPTURE_POINTS - 1; i++) {
    for (; k > 0 && walked < length * i / (RUPTURE_POINTS - 2); k--)
      walked += hypot(line[k].x - line[k - 1].x, line[k].z - line[k - 1].z);
    field->rupture[i][0] = scale * line[k].x;
    field->rupture[i][1] = -scale * line[k].z;
  }
  field->rupture[RUPTURE_POINTS - 1][0] = scale * (line[0].x + line[0].z / tan(m->mu));
}

double sokolovski_fan(const passive_face *wall) {
  const double ratio = fmin(1, sin_deg(wall->wall_friction) / sin_deg(wall->friction));
  return wall->face - 90 + (wall->wall_friction + asin(ratio) / RADIANS_PER_DEGREE) / 2;
}

bool sokolovski_solve(const passive_face *wall, double height, double unit_weight, double cohesion,
                      double surcharge, stress_field *field) {
  const double phi = wall->friction * RADIANS_PER_DEGREE;
  const medium m = {phi,
                    M_PI_4 - phi / 2,
                    unit_weight,
                    cohesion,
                    wall->face * RADIANS_PER_DEGREE,
                    sokolovski_fan(wall) * RADIANS_PER_DEGREE};
  /* Without any stress at the top, θ would have no value there. */
  surcharge = fmax(surcharge, first_distance * unit_weight * height);
  knot line[FAN_LINES + MOST_LINES + 1] = {rankine_knot(&m, surcharge, 0)};
  int count = 1;
  for (; count <= FAN_LINES; count++) {
    line[count].theta = m.face_theta * count / FAN_LINES;
    line[count].p = pressure_after(&m, &line[count - 1], &line[count]);
  }
  *field = (stress_field){0};
  for (int j = 0; j < MOST_LINES && line[count - 1].z < height; j++, count++) {
    const knot above = line[count - 1];
    line[0] = rankine_knot(&m, surcharge, first_distance * height * (pow(spread, j + 1) - 1));
    for (int k = 1; k < count; k++)
      line[k] = inner_knot(&m, &line[k - 1], &line[k]);
    line[count] = face_knot(&m, &line[count - 1]);
    if (!(line[count].z > above.z))
      return false;
    add_traction(&m, &above, &line[count], height, field);
  }
  field->height /= field->normal;
  trace_rupture(&m, line, count, height, field);
  return line[count - 1].z >= height && isfinite(field->normal);
}
