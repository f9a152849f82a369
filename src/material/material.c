#include "material/material.h"

#include <pthread.h>

const parameter_facts parameters[PARAMETER_COUNT] = {
    [UNIT_WEIGHT] = {"unit_weight", QUANTITY_UNIT_WEIGHT, {0, 1e9, false, true}, true},
    [YOUNG] = {"young", QUANTITY_STRESS, {0, 1e15, true, true}, true},
    [POISSON] = {"poisson", QUANTITY_NUMBER, {0, 0.5, false, true}, true},
    [FRICTION] = {"friction", QUANTITY_ANGLE, {0, 90, false, true}, true},
    [COHESION] = {"cohesion", QUANTITY_STRESS, {0, 1e15, false, true}, true},
    [UNCONFINED_STRENGTH] = {"unconfined_strength", QUANTITY_STRESS, {0, 1e15, false, true}, false},
    [DILATION] = {"dilation", QUANTITY_ANGLE, {0, 90, false, true}, false},
    [TENSION] = {"tension", QUANTITY_STRESS, {0, 1e15, false, true}, false},
};

/* Temperatures that come from interpolation or from Fahrenheit may miss an end by rounding. */
static const double range_margin = 1e-6;

static bool varies(const law *given) {
  bool uses = given->kind == LAW_TABLE;
  for (int v = 0; given->kind == LAW_FORMULA && v < BUILT_IN_VARIABLES; v++)
    uses = uses || formula_uses(given->expression, v);
  return uses;
}

bool material_lacks(const material *laws, parameter which) {
  return parameters[which].is_required && laws->frozen[which].kind == LAW_ABSENT &&
         (which != COHESION || laws->frozen[UNCONFINED_STRENGTH].kind == LAW_ABSENT);
}

bool material_needs_temperature(const material *laws) {
  bool needs = laws->has_thawed;
  for (int p = 0; p < PARAMETER_COUNT; p++)
    needs = needs || varies(&laws->frozen[p]);
  for (int v = BUILT_IN_VARIABLES; v < laws->variable_count; v++)
    needs = needs || varies(&laws->variables[v]);
  return needs;
}

talik_status parameter_check(arena *scratch, parameter which, double value, talik_error *error) {
  const parameter_facts *facts = &parameters[which];
  if (bounds_hold(facts->allowed, value))
    return TALIK_OK;
  return FAIL_INPUT(
      error, "%g is out of range: %s must be %s%s", value, facts->key,
      bounds_text(scratch, facts->allowed, quantity_unit(facts->kind)),
      which == POISSON && value >= 0.5 ? ". For incompressible ground use 0.49 to 0.499" : "");
}

static talik_status check_range(const material *laws, const char *place, double temperature,
                                double coldest, double warmest, talik_error *error) {
  if (laws->beyond_range != RANGE_REFUSE ||
      !(temperature < coldest - range_margin || temperature > warmest + range_margin))
    return TALIK_OK;
  return FAIL_INPUT(
      error,
      "%s: the temperature %g °C is outside the range of '%s', %g to %g °C. Stay "
      "within it%s, or set 'extrapolate' to true or to hold",
      place, temperature, laws->name, coldest, warmest,
      temperature >= laws->freezing_point && !laws->has_thawed ? ", give 'thawed' values" : "");
}

static talik_status evaluate(const material *laws, const law *given, double *value,
                             talik_error *error) {
  const double temperature = laws->values[VARIABLE_T];
  *value = given->constant;
  if (given->kind == LAW_FORMULA)
    *value = units_apply(given->unit, formula_value(given->expression));
  if (given->kind == LAW_TABLE) {
    const table *points = &given->points;
    TRY(check_range(laws, given->place, temperature, points->rows[0][0],
                    points->rows[points->count - 1][0], error));
    *value = laws->beyond_range == RANGE_EXTRAPOLATE ? table_extrapolated(points, temperature)
                                                     : table_at(points, temperature);
  }
  return TALIK_OK;
}

/* Fills the values that are still NaN from one set of laws. */
static talik_status apply_laws(arena *scratch, const material *laws, const law *set,
                               double temperature, double values[PARAMETER_COUNT],
                               talik_error *error) {
  const bool has_strength = !isnan(values[COHESION]) || !isnan(values[UNCONFINED_STRENGTH]);
  laws->values[VARIABLE_T] = temperature;
  for (int v = BUILT_IN_VARIABLES; v < laws->variable_count; v++)
    TRY(evaluate(laws, &laws->variables[v], &laws->values[v], error));
  for (parameter p = 0; p < PARAMETER_COUNT; p++) {
    if (set[p].kind == LAW_ABSENT || !isnan(values[p]) ||
        (has_strength && (p == COHESION || p == UNCONFINED_STRENGTH)))
      continue;
    TRY(evaluate(laws, &set[p], &values[p], error));
    if (!isfinite(values[p]))
      return FAIL_INPUT(error,
                        "%s: the formula has no finite value at %g °C. Check it, or give 'thawed' "
                        "values for ground above the freezing point",
                        set[p].place, temperature);
    if (parameter_check(scratch, p, values[p], error) != TALIK_OK)
      return error_place(TALIK_BAD_INPUT, error,
                         isnan(temperature)
                             ? set[p].place
                             : text_format(scratch, "%s at %g °C", set[p].place, temperature));
  }
  return TALIK_OK;
}

static talik_status evaluate_soil(arena *scratch, const material *laws, double temperature,
                                  soil *ground, talik_error *error) {
  double values[PARAMETER_COUNT];
  for (int p = 0; p < PARAMETER_COUNT; p++)
    values[p] = NAN;
  laws->values[VARIABLE_FROZEN] = 1 - thermal_liquid_share(&laws->thermal, temperature);
  laws->values[VARIABLE_ICE] =
      laws->has_thermal ? thermal_ice_content(&laws->thermal, temperature) : NAN;
  if (laws->has_thawed && temperature >= laws->freezing_point) {
    TRY(apply_laws(scratch, laws, laws->thawed, temperature, values, error));
    temperature = laws->freezing_point;
  } else {
    TRY(check_range(laws, laws->place, temperature, laws->coldest, laws->warmest, error));
    if (laws->beyond_range == RANGE_HOLD && !isnan(temperature))
      temperature = fmax(laws->coldest, fmin(laws->warmest, temperature));
  }
  TRY(apply_laws(scratch, laws, laws->frozen, temperature, values, error));
  /* Mohr–Coulomb without confinement: σc = 2 c tan(45° + φ/2). */
  if (isnan(values[COHESION]))
    values[COHESION] =
        values[UNCONFINED_STRENGTH] / (2 * tan((45 + values[FRICTION] / 2) * RADIANS_PER_DEGREE));
  if (values[DILATION] > values[FRICTION] + 1e-9)
    return FAIL_INPUT(error,
                      "%s: the dilation, %g°, exceeds the friction, %g°. Give at most the friction",
                      laws->place, values[DILATION], values[FRICTION]);
  *ground = (soil){.model = laws->model,
                   .lost_dilation = fmax(0, values[FRICTION] - values[DILATION]),
                   .has_cut_off = !isnan(values[TENSION]),
                   .tension = fmax(0, values[TENSION]),
                   .unit_weight = values[UNIT_WEIGHT],
                   .young = values[YOUNG],
                   .poisson = values[POISSON],
                   .cohesion = values[COHESION],
                   .friction = values[FRICTION]};
  return TALIK_OK;
}

/* Formulas read their variables from the material, which the dates of one run share. */
talik_status material_at(arena *scratch, const material *laws, double temperature, soil *ground,
                         talik_error *error) {
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock(&lock);
  const talik_status status = evaluate_soil(scratch, laws, temperature, ground, error);
  pthread_mutex_unlock(&lock);
  return status;
}
