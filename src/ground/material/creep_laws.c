#include "ground/material/creep_laws.h"

#include <math.h>

/* Days. Laws with different exponents are joined through their strengths after this time. */
static const double joining_time = 1;

typedef struct {
  const creep_law *cold, *warm;
  double share;  /* of the warm one, from 0 to 1 */
  double beyond; /* the same, carried on past the ends if the conditions allow */
} neighbours;

static neighbours neighbours_of(const creep_laws *creep, creep_conditions here) {
  int i = 1;
  while (i < creep->count - 1 && creep->laws[i].temperature < here.temperature)
    i++;
  const creep_law *cold = &creep->laws[i - 1], *warm = &creep->laws[i];
  const double share =
      (here.temperature - cold->temperature) / (warm->temperature - cold->temperature);
  const double held = fmax(0, fmin(1, share));
  return (neighbours){cold, warm, held, here.extrapolates ? share : held};
}

/* A value that has no share may be NaN. */
static double mixed(double cold, double warm, double share) {
  if (share == 0 || share == 1)
    return share == 0 ? cold : warm;
  return cold + share * (warm - cold);
}

static double mixed_strength(neighbours pair, double share, creep_method method, double time) {
  return mixed(creep_strength(pair.cold, method, time), creep_strength(pair.warm, method, time),
               share);
}

static creep_law single_law(const creep_laws *creep, creep_conditions here) {
  creep_law own = creep->laws[0];
  own.coefficient *= here.multiplier;
  return own;
}

double creep_laws_strength(const creep_laws *creep, creep_conditions here, double time) {
  if (creep->count == 1) {
    const creep_law own = single_law(creep, here);
    return creep_strength(&own, creep->method, time);
  }
  const neighbours pair = neighbours_of(creep, here);
  const double within = mixed_strength(pair, pair.share, creep->method, time);
  if (pair.beyond == pair.share)
    return within;
  /* A line carried on through two strengths that fall at different rates could rise with time. So
   * the nearest power law is scaled, and keeps its own rate. */
  const double at = creep->method == CREEP_POWER ? joining_time : time;
  const double ratio = mixed_strength(pair, pair.beyond, creep->method, at) /
                       mixed_strength(pair, pair.share, creep->method, at);
  return ratio < 0 ? 0 : within * ratio;
}

static double power_strength(creep_law law) {
  law.no_creep_limit = NAN;
  return creep_strength(&law, CREEP_POWER, joining_time);
}

creep_law creep_laws_power(const creep_laws *creep, creep_conditions here) {
  if (creep->count == 1)
    return single_law(creep, here);
  const neighbours pair = neighbours_of(creep, here);
  creep_law law = creep_law_unknown();
  law.time_exponent = mixed(pair.cold->time_exponent, pair.warm->time_exponent, pair.share);
  law.stress_exponent = mixed(pair.cold->stress_exponent, pair.warm->stress_exponent, pair.share);
  law.failure_strain = mixed(pair.cold->failure_strain, pair.warm->failure_strain, pair.share);
  const double strength =
      mixed(power_strength(*pair.cold), power_strength(*pair.warm), pair.beyond);
  law.coefficient = law.failure_strain / (pow(fmax(0, strength), law.stress_exponent) *
                                          pow(joining_time, law.time_exponent));
  return law;
}
