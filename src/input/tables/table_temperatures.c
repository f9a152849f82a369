#include "input/tables/table_temperatures.h"

#include "input/formats/csv_units.h"

/* What cold regions have, in °C. Frozen ground in °F has a mean of 20 to 32, and a year of Arctic
 * air in °F passes 35 for weeks. Heated floors and freeze pipes lie further out. */
static const struct {
  double low, high, warmest_mean;
} usual[] = {[SETTING_AIR] = {-62, 35, 22},
             [SETTING_GROUND] = {-45, 40, 16},
             [SETTING_OTHER] = {-273, 150, 25}};

/* A few readings beyond that are faults, not a sign of the unit. */
static const double stray_share = 0.02;

typedef struct {
  int count, beyond;
  double low, high, mean;
  bool are_whole;
} spread;

static spread spread_of(const double *values, int count, temperature_setting setting) {
  spread found = {.low = INFINITY, .high = -INFINITY, .are_whole = true};
  for (int i = 0; i < count; i++) {
    if (!isfinite(values[i]))
      continue;
    found.mean += (values[i] - found.mean) / ++found.count;
    /* No unit makes the ground too cold in fractions of a degree, but a broken sensor does. */
    const bool may_be_broken = setting == SETTING_GROUND && values[i] != floor(values[i]);
    found.beyond +=
        (values[i] < usual[setting].low && !may_be_broken) || values[i] > usual[setting].high;
    found.low = fmin(found.low, values[i]);
    found.high = fmax(found.high, values[i]);
    found.are_whole &= values[i] == floor(values[i]);
  }
  return found;
}

/* NULL if the numbers fit several units. */
static const char *likely_unit(const spread *found) {
  if (found->low > 215 && found->high < 320)
    return "K";
  if (found->are_whole && (found->low < -80 || found->high > 125))
    return "tenths of a degree";
  return !found->are_whole && found->low > -80 && found->high < 125 ? "degF" : NULL;
}

talik_status table_file_check_celsius(table_file *file, int column, const char *key,
                                      temperature_setting setting, const double *values,
                                      int count) {
  const csv_table *sheet = &file->sheet;
  const spread found = spread_of(values, count, setting);
  const char *doubt = NULL;
  if ((found.beyond > 1 && found.beyond > stray_share * found.count) ||
      (found.mean > usual[setting].warmest_mean && (found.beyond != 1 || found.low > 0)))
    doubt = "which is not plausible in °C";
  else if (found.are_whole && found.count > 1 &&
           text_is_one_of(sheet->headings[column].name, "|tavg|tmax|tmin|tobs|tg|tx|tn|"))
    doubt = "in whole numbers, which under that name are seldom °C";
  else if (csv_has_us_units(sheet))
    doubt = "in a file of US units";
  if (!doubt || found.count == 0)
    return TALIK_OK;
  const char *likely = likely_unit(&found);
  return FAIL_INPUT(
      file->error,
      "%s: %s has no unit, and runs from %g to %g, %s. Give its '%s'%s as the file's source "
      "states it: degF, K, tenths of a degree or degC%s",
      csv_place(file->memory, sheet), csv_title(file->memory, sheet, column), found.low, found.high,
      doubt, key, file->at->kind == NODE_MAP ? "" : ", in {file: ...},",
      likely ? text_format(file->memory, ". The numbers would fit '%s: %s'", key, likely) : "");
}

talik_status table_file_temperatures(table_file *file, int column, const char *key,
                                     temperature_setting setting, double **values) {
  const char *unit;
  TRY(table_file_unit(file, column, QUANTITY_TEMPERATURE, key, &unit));
  TRY(table_file_numbers(file, column, QUANTITY_TEMPERATURE, unit, values));
  unit = *unit ? unit : csv_unit_in_cells(&file->sheet, column);
  table_file_say_column(file, column, "temperature", QUANTITY_TEMPERATURE, unit);
  return *unit
             ? TALIK_OK
             : table_file_check_celsius(file, column, key, setting, *values, file->sheet.row_count);
}
