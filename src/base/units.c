#include "base/units.h"

#include "base/text.h"

#include <ctype.h>
#include <pthread.h>
#include <string.h>
#include <udunits2.h>

static const struct {
  const char *name, *unit, *examples;
  bool from_database; /* to UDUNITS an angle is a pure number, so it would take "5 %" for one */
} quantities[] = {
    [QUANTITY_NUMBER] = {"a pure number", "1", "no unit, or %", false},
    [QUANTITY_LENGTH] = {"a length", "m", "m, mm or ft", true},
    [QUANTITY_STRESS] = {"a stress", "kPa", "kPa, MPa, psi or psf", true},
    [QUANTITY_UNIT_WEIGHT] = {"a unit weight", "kN/m3", "kN/m3 or pcf", true},
    [QUANTITY_ANGLE] = {"an angle", "degree", "deg or rad", false},
    [QUANTITY_TEMPERATURE] = {"a temperature", "degC", "degC, degF or K", true},
    [QUANTITY_TIME] = {"a time", "day", "days, hours or years", true},
    [QUANTITY_DENSITY] = {"a density", "kg/m3", "kg/m3 or pcf", true},
    [QUANTITY_CONDUCTIVITY] = {"a conductivity", "W/(m K)", "W/(m K) or BTU/(hr ft degF)", true},
    [QUANTITY_HEAT_CAPACITY] = {"a heat capacity by volume", "kJ/(m3 K)",
                                "kJ/(m3 K) or BTU/(ft3 degF)", true},
    [QUANTITY_HEAT] = {"a heat by volume", "kJ/m3", "kJ/m3, MJ/m3 or BTU/ft3", true},
    [QUANTITY_HEAT_FLUX] = {"a heat flux", "W/m2", "W/m2 or mW/m2", true},
    [QUANTITY_WARMING] = {"a rate of warming", "K/year", "K/year or K/decade", true},
    [QUANTITY_AREA] = {"an area", "m2", "m2, km2 or ft2", true},
    [QUANTITY_VOLUME] = {"a volume", "m3", "m3 or ft3", true},
    [QUANTITY_FORCE] = {"a force", "kN", "kN, MN or kips", true},
    [QUANTITY_LINE_LOAD] = {"a force by length", "kN/m", "kN/m, MN/m or kips/ft", true},
    [QUANTITY_ENERGY] = {"an energy", "kJ", "kJ, MJ or kip-ft", true},
    [QUANTITY_MASS] = {"a mass", "kg", "kg, t or lb", true},
    [QUANTITY_SPEED] = {"a speed", "m/s", "m/s, ft/s or knots", true},
    [QUANTITY_DIFFUSIVITY] = {"an area by time", "m2/day", "m2/day, m2/year or ft2/day", true},
};

#define FOOT 0.3048
#define BTU 1.05505585262              /* kJ */
#define POUND_FORCE 4.4482216152605e-3 /* kN */

/* Spellings of this field that UDUNITS lacks or reads otherwise (to it, C is the coulomb and lb a
 * mass), and the commonest units, because loading its database takes longer than a small run. */
static const struct {
  quantity kind;
  const char *spellings; /* each between bars */
  conversion by;
} known[] = {
    {QUANTITY_NUMBER, "|-|", {1, 0}},
    {QUANTITY_NUMBER, "|%|percent|", {0.01, 0}},
    {QUANTITY_LENGTH, "|m|", {1, 0}},
    {QUANTITY_LENGTH, "|cm|", {0.01, 0}},
    {QUANTITY_LENGTH, "|mm|", {0.001, 0}},
    {QUANTITY_LENGTH, "|ft|", {FOOT, 0}},
    {QUANTITY_STRESS, "|psi|", {144 * POUND_FORCE / (FOOT * FOOT), 0}},
    {QUANTITY_STRESS, "|kPa|kN/m2|", {1, 0}},
    {QUANTITY_STRESS, "|MPa|", {1e3, 0}},
    {QUANTITY_STRESS, "|GPa|", {1e6, 0}},
    {QUANTITY_STRESS, "|psf|lb/ft2|lb/ft^2|lb/ft²|", {POUND_FORCE / (FOOT * FOOT), 0}},
    {QUANTITY_STRESS, "|ksf|", {1000 * POUND_FORCE / (FOOT * FOOT), 0}},
    {QUANTITY_UNIT_WEIGHT, "|kN/m3|kN/m³|kN/m^3|", {1, 0}},
    {QUANTITY_UNIT_WEIGHT, "|pcf|lb/ft3|lb/ft^3|lb/ft³|", {POUND_FORCE / (FOOT * FOOT * FOOT), 0}},
    {QUANTITY_ANGLE, "|deg|degree|degrees|°|º|", {1, 0}},
    {QUANTITY_TIME, "|d|days|", {1, 0}},
    {QUANTITY_TIME, "|h|hr|hour|hours|", {1.0 / 24, 0}},
    {QUANTITY_TIME, "|y|yr|year|years|", {DAYS_PER_YEAR, 0}},
    {QUANTITY_DENSITY, "|pcf|lb/ft3|lb/ft^3|lb/ft³|", {0.45359237 / (FOOT * FOOT * FOOT), 0}},
    {QUANTITY_CONDUCTIVITY, "|W/mK|W/m/K|W/(mK)|", {1, 0}},
    {QUANTITY_CONDUCTIVITY,
     "|BTU/(hrftdegF)|BTU/(hr-ft-°F)|BTU/(hft°F)|",
     {BTU / 3.6 / FOOT * 1.8, 0}},
    {QUANTITY_HEAT_CAPACITY, "|kJ/m3K|kJ/m3/K|", {1, 0}},
    {QUANTITY_HEAT_CAPACITY,
     "|BTU/(ft3degF)|BTU/(ft³-°F)|BTU/(ft3°F)|",
     {BTU / (FOOT * FOOT * FOOT) * 1.8, 0}},
    {QUANTITY_HEAT, "|BTU/ft3|BTU/ft³|", {BTU / (FOOT * FOOT * FOOT), 0}},
    {QUANTITY_WARMING, "|degC/year|°C/year|C/year|degC/yr|°C/yr|", {1, 0}},
    {QUANTITY_WARMING, "|K/decade|degC/decade|°C/decade|C/decade|", {0.1, 0}},
    {QUANTITY_ANGLE, "|rad|radian|radians|", {1 / RADIANS_PER_DEGREE, 0}},
    {QUANTITY_TEMPERATURE, "|C|degC|°C|ºC|", {1, 0}},
    {QUANTITY_TEMPERATURE, "|F|degF|°F|ºF|", {5.0 / 9, -160.0 / 9}},
    {QUANTITY_AREA, "|ft2|ft^2|ft²|", {FOOT * FOOT, 0}},
    {QUANTITY_VOLUME, "|ft3|ft^3|ft³|", {FOOT * FOOT * FOOT, 0}},
    {QUANTITY_FORCE, "|kip|kips|", {1000 * POUND_FORCE, 0}},
    {QUANTITY_FORCE, "|lb|lbs|lbf|", {POUND_FORCE, 0}},
    {QUANTITY_LINE_LOAD, "|kip/ft|kips/ft|klf|", {1000 * POUND_FORCE / FOOT, 0}},
    {QUANTITY_LINE_LOAD, "|lb/ft|lbs/ft|lbf/ft|plf|", {POUND_FORCE / FOOT, 0}},
    {QUANTITY_ENERGY, "|kip-ft|", {1000 * POUND_FORCE * FOOT, 0}},
    {QUANTITY_MASS, "|lb|lbs|", {0.45359237, 0}},
    {QUANTITY_SPEED, "|ft/s|", {FOOT, 0}},
    {QUANTITY_DIFFUSIVITY, "|ft2/day|ft^2/day|ft²/day|", {FOOT * FOOT, 0}},
};

const char *quantity_unit(quantity kind) {
  return quantities[kind].unit;
}

const char *quantity_imperial_unit(quantity kind) {
  static const char *const units[COUNT_OF(quantities)] = {
      [QUANTITY_LENGTH] = "ft",
      [QUANTITY_STRESS] = "psf",
      [QUANTITY_UNIT_WEIGHT] = "pcf",
      [QUANTITY_TEMPERATURE] = "degF",
      [QUANTITY_DENSITY] = "pcf",
      [QUANTITY_HEAT] = "BTU/ft3",
      [QUANTITY_AREA] = "ft2",
      [QUANTITY_VOLUME] = "ft3",
      [QUANTITY_FORCE] = "kips",
      [QUANTITY_LINE_LOAD] = "kips/ft",
      [QUANTITY_ENERGY] = "kip-ft",
      [QUANTITY_MASS] = "lb",
      [QUANTITY_CONDUCTIVITY] = "BTU/(hr ft degF)",
      [QUANTITY_HEAT_CAPACITY] = "BTU/(ft3 degF)",
      [QUANTITY_SPEED] = "ft/s",
      [QUANTITY_DIFFUSIVITY] = "ft2/day"};
  return units[kind] ? units[kind] : quantity_unit(kind);
}

/* Spreadsheet headers come in any letter case and spacing. Only the millipascal keeps its own. */
static bool look_up_known(const char *unit, quantity kind, conversion *found) {
  char barred[32] = "|";
  size_t length = 1;
  if (strchr(unit, '|') || strlen(unit) > sizeof barred - 3 || text_equal(unit, "mPa"))
    return false;
  for (; *unit; unit++)
    if (*unit != ' ')
      barred[length++] = *unit;
  barred[length] = '|';
  for (int i = 0; i < COUNT_OF(known); i++)
    if (known[i].kind == kind && strcasestr(known[i].spellings, barred)) {
      *found = known[i].by;
      return true;
    }
  return false;
}

/* Leaves `found` alone if the unit is unknown or of another kind. */
static void convert_with(ut_system *database, const char *unit, quantity kind, conversion *found) {
  ut_unit *given = ut_parse(database, unit, UT_UTF8);
  ut_unit *standard = ut_parse(database, quantity_unit(kind), UT_UTF8);
  cv_converter *converter = given && standard ? ut_get_converter(given, standard) : NULL;
  if (converter) {
    const double offset = cv_convert_double(converter, 0);
    /* UDUNITS also converts reciprocal and logarithmic units, which are not linear. */
    const double scale = (cv_convert_double(converter, 1024) - offset) / 1024;
    if (isfinite(offset) && fabs(cv_convert_double(converter, 1) - offset - scale) < 1e-9 * scale)
      *found = (conversion){scale, offset};
    cv_free(converter);
  }
  ut_free(given);
  ut_free(standard);
}

static talik_status look_up_database(const char *unit, quantity kind, conversion *found,
                                     talik_error *error) {
  /* UDUNITS keeps global state, and its database is read once for the process. */
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  static ut_system *database;
  pthread_mutex_lock(&lock);
  const ut_error_message_handler previous = ut_set_error_message_handler(ut_ignore);
  if (!database)
    database = ut_read_xml(NULL);
  const bool loaded = database != NULL;
  if (loaded)
    convert_with(database, unit, kind, found);
  ut_set_error_message_handler(previous);
  pthread_mutex_unlock(&lock);
  if (!loaded)
    return FAIL_SYSTEM(error, "cannot read the UDUNITS database. Install libudunits2-data");
  return TALIK_OK;
}

/* To UDUNITS any number is a factor or a shift, so it would read "35 ft 6" as 210 ft. */
static bool has_numbers_only_as_powers(const char *unit) {
  for (const char *at = unit; *at; at++) {
    if (!isdigit((unsigned char)*at))
      continue;
    const char *start = at - (at > unit && at[-1] == '-');
    if (start == unit || !(isalnum((unsigned char)start[-1]) || strchr("^)", start[-1]) ||
                           (start > unit + 1 && strncmp(start - 2, "**", 2) == 0)))
      return false;
  }
  return !strchr(unit, '%');
}

talik_status units_conversion(const char *unit, quantity kind, conversion *found,
                              talik_error *error) {
  *found = (conversion){1, 0};
  if (!*unit || text_equal(unit, quantity_unit(kind)) || look_up_known(unit, kind, found))
    return TALIK_OK;
  found->scale = 0;
  if (quantities[kind].from_database && (isalpha((unsigned char)*unit) || *unit & 0x80) &&
      has_numbers_only_as_powers(unit))
    TRY(look_up_database(unit, kind, found, error));
  if (found->scale > 0)
    return TALIK_OK;
  return FAIL_INPUT(error, "'%s' is not a unit of %s. Use %s", unit, quantities[kind].name,
                    quantities[kind].examples);
}

talik_status units_parse(const char *text, quantity kind, double *value, talik_error *error) {
  const char *unit = text_scan_number(text, value);
  if (unit == text)
    return FAIL_INPUT(error, "'%s' is not a number. Give %s, with %s", text, quantities[kind].name,
                      quantities[kind].examples);
  unit += strspn(unit, " \t");
  if (isdigit((unsigned char)unit[*unit == ',' || *unit == '.' || *unit == '\'' || *unit == '_']))
    return FAIL_INPUT(
        error, "'%s' is ambiguous. Write a decimal point and no separator of thousands", text);
  conversion by;
  TRY(units_conversion(unit, kind, &by, error));
  *value = units_apply(by, *value);
  if (!isfinite(*value))
    return FAIL_INPUT(error, "'%s' is too large a number. Check its exponent", text);
  return TALIK_OK;
}
