#include "ground/material/softening_laws.h"

const parameter_facts softening_parameters[SOFTENING_PARAMETERS] = {
    [RESIDUAL_COHESION] = {"cohesion", QUANTITY_STRESS, {0, 1e15, false, true}, false},
    [RESIDUAL_FRICTION] = {"friction", QUANTITY_ANGLE, {0, 90, false, true}, false},
    [SLIP] = {"slip", QUANTITY_LENGTH, {0, 1e9, true, true}, true},
    [BAND_WIDTH] = {"band_width", QUANTITY_LENGTH, {0, 1e9, true, true}, true}};

static void replace_strengths(const law residual[SOFTENING_PARAMETERS], law set[PARAMETER_COUNT]) {
  if (residual[RESIDUAL_COHESION].kind != LAW_ABSENT) {
    set[COHESION] = residual[RESIDUAL_COHESION];
    set[UNCONFINED_STRENGTH] = (law){.kind = LAW_ABSENT};
  }
  if (residual[RESIDUAL_FRICTION].kind != LAW_ABSENT)
    set[FRICTION] = residual[RESIDUAL_FRICTION];
}

material material_residual(const material *laws) {
  material residual = *laws;
  replace_strengths(laws->softening, residual.frozen);
  replace_strengths(laws->thawed_softening, residual.thawed);
  CLEAR(residual.softening, SOFTENING_PARAMETERS);
  CLEAR(residual.thawed_softening, SOFTENING_PARAMETERS);
  residual.is_residual = true;
  return residual;
}

static const law *law_in_force(const material *laws, softening_parameter which,
                               double temperature) {
  return temperature >= laws->freezing_point && laws->thawed_softening[which].kind != LAW_ABSENT
             ? &laws->thawed_softening[which]
             : &laws->softening[which];
}

static const char *at_temperature(arena *scratch, double temperature) {
  return isnan(temperature) ? "" : text_format(scratch, " at %g °C", temperature);
}

static talik_status length_at(arena *scratch, const material *laws, softening_parameter which,
                              double temperature, ground_position position, double *length,
                              talik_error *error) {
  const law *given = law_in_force(laws, which, temperature);
  const bool is_frozen_law = given == &laws->softening[which];
  double held = temperature;
  if (is_frozen_law && laws->has_thawed && temperature >= laws->freezing_point)
    held = laws->freezing_point;
  else if (is_frozen_law && laws->beyond_range == RANGE_HOLD && !isnan(temperature))
    held = fmax(laws->coldest, fmin(laws->warmest, temperature));
  TRY(material_law_checked(laws, given, held, position, length, error));
  if (range_holds(softening_parameters[which].allowed, *length))
    return TALIK_OK;
  return FAIL_INPUT(error, "%s: the law gives %g m%s. Give a length above 0", given->place, *length,
                    at_temperature(scratch, temperature));
}

static talik_status find_loss(arena *scratch, const material *laws, softening_parameter which,
                              double temperature, const double strengths[2], double *loss,
                              talik_error *error) {
  const char *unit = which == RESIDUAL_COHESION ? " kPa" : "°";
  const char *place = law_in_force(laws, which, temperature)->place;
  const double rounding = 1e-9 * strengths[0];
  *loss = strengths[0] - strengths[1] > rounding ? strengths[0] - strengths[1] : 0;
  if (strengths[1] <= strengths[0] + rounding)
    return TALIK_OK;
  return FAIL_INPUT(error,
                    "%s: the residual %s, %g%s, is above the peak %s, %g%s%s. Give at most the "
                    "peak value",
                    place ? place : laws->place, softening_parameters[which].key, strengths[1],
                    unit, softening_parameters[which].key, strengths[0], unit,
                    at_temperature(scratch, temperature));
}

talik_status material_soften(arena *scratch, const material *laws, double temperature,
                             ground_position position, soil *ground, talik_error *error) {
  if (!material_has_softening(laws))
    return TALIK_OK;
  const material residual_laws = material_residual(laws);
  soil_softening *found = &ground->softening;
  soil residual;
  TRY(material_at_position(scratch, &residual_laws, temperature, position, &residual, error));
  TRY(find_loss(scratch, laws, RESIDUAL_FRICTION, temperature,
                (double[]){ground->friction, residual.friction}, &found->lost_friction, error));
  TRY(find_loss(scratch, laws, RESIDUAL_COHESION, temperature,
                (double[]){ground->cohesion, residual.cohesion}, &found->lost_cohesion, error));
  TRY(length_at(scratch, laws, SLIP, temperature, position, &found->slip, error));
  return length_at(scratch, laws, BAND_WIDTH, temperature, position, &found->band_width, error);
}
