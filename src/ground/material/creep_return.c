/* The creep strain Δε = φ s is a multiple of the deviator, as the elastic shear strain is. So for a
 * given fluidity φ the point is an elastic-plastic one with the softer shear modulus
 *
 *   1/(2G*) = 1/(2G) + φ,
 *
 * whatever its yield surface, and one scalar equation is left: φ = (3/2) dose σe^(n−1).
 *
 * With D* the tangent at a fixed φ, and m the deviator as a strain, dσ = D* (dε − m dφ) and
 * dφ = k m·dσ, where k = (3/2) (n − 1) φ / σe². The consistent tangent follows:
 *
 *   D = D* − k (D* m)(m D*) / (1 + k m·D* m). */
#include "ground/material/creep_return.h"

#include "base/root.h"

#include <math.h>

enum { MOST_ITERATIONS = 100 };

/* On σe, relative. */
static const double precision = 1e-13;

static void deviator_as_strain(const double stress[COMPONENTS], double m[COMPONENTS]) {
  const double mean = (stress[XX] + stress[YY] + stress[ZZ]) / 3;
  for (int i = XX; i <= ZZ; i++)
    m[i] = stress[i] - mean;
  m[XY] = 2 * stress[XY];
}

double equivalent_strain(const double strain[COMPONENTS]) {
  return sqrt((2 * (strain[XX] * strain[XX] + strain[YY] * strain[YY] + strain[ZZ] * strain[ZZ]) +
               strain[XY] * strain[XY]) /
              3);
}

double equivalent_stress(const double stress[COMPONENTS]) {
  double m[COMPONENTS];
  deviator_as_strain(stress, m);
  return 1.5 * equivalent_strain(m);
}

/* Most laws of frozen ground have n = 3, and pow is the dearest part of the return. */
static double fluidity_at(creep_step step, double stress) {
  return 1.5 * step.dose * (step.exponent == 3 ? stress * stress : pow(stress, step.exponent - 1));
}

void creep_strain_under(creep_step step, const double stress[COMPONENTS],
                        double strain[COMPONENTS]) {
  const double fluidity = fluidity_at(step, equivalent_stress(stress));
  deviator_as_strain(stress, strain);
  for (int i = 0; i < COMPONENTS; i++)
    strain[i] *= fluidity;
}

/* σe without plastic flow: the root of σe (1 + 2G φ(σe)) = trial. The left side is convex, so
 * Newton's method falls to the root from any start above it. */
static double relaxed_stress(double G, creep_step step, double trial) {
  double stress = trial;
  if (2 * G * fluidity_at(step, trial) > 1)
    stress = pow(trial / (3 * G * step.dose), 1 / step.exponent);
  for (int i = 0; i < MOST_ITERATIONS; i++) {
    const double softening = 2 * G * fluidity_at(step, stress);
    const double fall = (stress * (1 + softening) - trial) / (1 + step.exponent * softening);
    stress -= fall;
    if (fall <= precision * stress)
      break;
  }
  return stress;
}

typedef struct {
  double fluidity, shear;                     /* φ and G* */
  double m[COMPONENTS];                       /* the returned deviator, as a strain */
  double column[COMPONENTS], row[COMPONENTS]; /* D* m and m D* */
  double curvature;                           /* m·D* m */
  double stress;                              /* the returned σe */
} softened;

/* The arguments of soil_step. */
typedef struct {
  const soil_constants *constants;
  const soil_state *start;
  const double *strain;
  soil_state *end;
  soil_response *response;
} point_step;

static softened return_softened(const point_step *at, double fluidity) {
  soil_constants constants = *at->constants;
  soil_response *response = at->response;
  constants.shear /= 1 + 2 * constants.shear * fluidity;
  softened found = {.fluidity = fluidity, .shear = constants.shear};
  soil_step(&constants, at->start, at->strain, at->end, response);
  deviator_as_strain(response->stress, found.m);
  found.stress = 1.5 * equivalent_strain(found.m);
  for (int i = 0; i < COMPONENTS; i++) {
    for (int j = 0; j < COMPONENTS; j++) {
      found.column[i] += response->tangent[i][j] * found.m[j];
      found.row[i] += found.m[j] * response->tangent[j][i];
    }
    found.curvature += found.m[i] * found.column[i];
  }
  return found;
}

/* With plastic flow: the σe whose fluidity returns to that same σe. A higher one returns to a
 * lower, so the root lies between any guess and what it returns to. */
static softened return_yielding(const point_step *at, creep_step step, double guess,
                                softened found) {
  root_bracket bracket = {.not_positive = {0, -INFINITY},
                          .positive = {2 * fmax(guess, found.stress), INFINITY}};
  for (int i = 0; i < MOST_ITERATIONS; i++) {
    const double excess = guess - found.stress;
    if (fabs(excess) <= precision * guess || (found.stress == 0 && guess < precision))
      break;
    root_narrow(&bracket, (root_trial){guess, excess});
    const double slope = found.stress > 0 ? 1 + 1.5 * (step.exponent - 1) * found.fluidity *
                                                    found.curvature / (guess * found.stress)
                                          : 1;
    guess = found.stress == 0 && i == 0 ? 0 : root_guard(&bracket, guess - excess / slope);
    found = return_softened(at, fluidity_at(step, guess));
  }
  return found;
}

double creep_return(const soil_constants *constants, creep_step step, const soil_state *start,
                    const double strain[COMPONENTS], soil_state *end, soil_response *response,
                    double crept[COMPONENTS]) {
  const point_step at = {constants, start, strain, end, response};
  double trial[COMPONENTS];
  trial_strain_of(start, strain, trial);
  soil_response elastic;
  elastic_response(constants, trial, &elastic);
  const double relaxed = relaxed_stress(constants->shear, step, equivalent_stress(elastic.stress));
  softened found = return_softened(&at, fluidity_at(step, relaxed));
  if (response->regime != REGIME_ELASTIC)
    found = return_yielding(&at, step, relaxed, found);
  const double squared = found.stress * found.stress;
  const double k = squared > 0 ? 1.5 * (step.exponent - 1) * found.fluidity / squared : 0;
  const double share = k / (1 + k * found.curvature);
  for (int i = 0; i < COMPONENTS; i++) {
    crept[i] = found.fluidity * found.m[i];
    for (int j = 0; j < COMPONENTS; j++)
      response->tangent[i][j] -= share * found.column[i] * found.row[j];
  }
  return found.shear;
}
