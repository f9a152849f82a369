#include "input/tables/borehole.h"

#include "input/formats/csv_cells.h"
#include "input/formats/csv_units.h"
#include "input/tables/borehole_headings.h"
#include "input/tables/table_temperatures.h"
#include "input/tables/table_times.h"

#include <string.h>

#define LEVEL_WORDS "|elevation|elev|altitude|alt|rl|höhe|cote|cota|отметка|"
#define DATUM_WORDS "asl|masl|amsl|msl|aod|maod|navd|"

static const csv_role temperature_role = GROUND_TEMPERATURE_ROLE;
static const csv_role depth_role = {QUANTITY_LENGTH, "|depth|d|z|depth_below_surface|",
                                    "|depth|depths|tiefe|profondeur|profundidad|profondità|diepte|"
                                    "dybde|dyp|djup|dýpi|syvyys|глубина|深度|",
                                    "|below|ground|surface|level|sensor|thermistor|bead|soil|sed|"
                                    "ice|borehole|vertical|bgl|bgs|",
                                    LEVEL_WORDS DATUM_WORDS};
static const csv_role level_role = {QUANTITY_LENGTH, "|elevation|level|height|z|", LEVEL_WORDS,
                                    "|sensor|thermistor|bead|above|sea|level|", "|depth|bgl|bgs|"};

/* No ground differs by this much from the middle of its borehole, at such a temperature. */
static const double wildest_departure = 35, coldest_ground = -55, warmest_ground = 55;

static talik_status add_reading(table_file *file, borehole_record *record,
                                borehole_reading reading) {
  APPEND(file->memory, record->readings, record->count, reading);
  return TALIK_OK;
}

static double ground_level(table_file *file) {
  return read_number(file->in, read_key(file->in, file->at, "ground_level"), QUANTITY_LENGTH,
                     ANY_VALUE, NAN);
}

static talik_status ask_for_ground_level(table_file *file, const char *title, const char *verb) {
  return FAIL_INPUT(file->error,
                    "%s: %s %s elevations, not depths. Add the elevation of the ground at the "
                    "borehole as 'ground_level', with its unit%s",
                    csv_place(file->memory, &file->sheet), title, verb,
                    file->at->kind == NODE_MAP ? "" : ", in {file: ...}");
}

/* Makes depths of elevations or of negative depths. Sensors above the ground get NaN. A plus sign
 * that only a few places have marks a height. */
static talik_status point_downwards(table_file *file, double *places, const bool *has_plus,
                                    int count, bool are_levels) {
  static const char *const signs[] = {"auto", "positive", "negative", NULL};
  const int stated =
      are_levels ? 0 : read_choice(file->in, read_key(file->in, file->at, "downward"), signs, 0);
  const double top = are_levels ? ground_level(file) : 0;
  int positive = 0, negative = 0, signed_up = 0, above = 0;
  for (int i = 0; i < count; i++) {
    positive += places[i] > 0;
    negative += places[i] < 0;
    signed_up += places[i] > 0 && has_plus[i];
  }
  const bool has_heights = !are_levels && signed_up > 0 && signed_up < positive && !negative;
  if (has_heights && !stated && 2 * signed_up >= positive)
    return FAIL_INPUT(
        file->error,
        "%s: only some depths have a plus sign, which may mean above the ground. If it "
        "does, remove those sensors; if not, add 'downward: positive'",
        csv_place(file->memory, &file->sheet));
  for (int i = 0; has_heights && !stated && i < count; i++)
    places[i] = has_plus[i] ? -places[i] : places[i];
  if (!are_levels && !stated && positive && negative &&
      (signed_up < positive || positive >= negative))
    return FAIL_INPUT(
        file->error,
        "%s: some depths are positive and some negative. Say which lie in the ground, "
        "with 'downward: positive' or 'downward: negative'",
        csv_place(file->memory, &file->sheet));
  const bool flips = are_levels || stated == 2 || (!stated && negative);
  for (int i = 0; i < count; i++) {
    places[i] = flips ? top - places[i] : places[i];
    above += places[i] < -1e-6;
    places[i] = places[i] < 0 ? (places[i] < -1e-6 ? NAN : 0) : places[i];
  }
  if (are_levels)
    table_file_say(file, "depths from a ground level of %g m", top);
  else if (flips)
    table_file_say(file, "negative depths as below the ground");
  if (above && are_levels)
    reader_warn(file->in, file->at,
                "%d readings lie above the 'ground_level' of %g m, and are left out", above, top);
  else if (above)
    table_file_say(file, "%d above the ground left out", above);
  return TALIK_OK;
}

/* Depths start near the surface, and are listed downwards. */
static bool look_like_levels(const double *places, int count) {
  double low = INFINITY, high = -INFINITY, first = NAN;
  for (int i = 0; i < count; i++) {
    first = isnan(first) ? places[i] : first;
    low = fmin(low, places[i]);
    high = fmax(high, places[i]);
  }
  return low > 0 && high > low && (low > 3 * (high - low) || first == high);
}

/* The column of depths or else of elevations, or -1. */
static talik_status find_places(table_file *file, int *column, bool *are_levels) {
  *column = -1;
  if (!node_find(file->at, "elevation_column"))
    TRY(table_file_find(file, &depth_role, "depth_column", column));
  const bool is_z = *column >= 0 && text_equal(file->sheet.headings[*column].name, "z");
  *are_levels = *column < 0 || (is_z && node_find(file->at, "ground_level"));
  return *column < 0 ? table_file_find(file, &level_role, "elevation_column", column) : TALIK_OK;
}

static void doubt_metres(table_file *file, int column, const double *depths) {
  const double deep = 100; /* few strings of sensors reach so many metres, and most so many cm */
  const csv_table *sheet = &file->sheet;
  bool are_whole = true;
  double largest = 0;
  for (int r = 0; r < sheet->row_count; r++) {
    are_whole &= isnan(depths[r]) || depths[r] == floor(depths[r]);
    largest = fmax(largest, fabs(depths[r]));
  }
  const bool is_us = csv_has_us_units(sheet);
  if (is_us || (are_whole && largest >= deep))
    reader_warn(file->in, file->at,
                "in %s, %s has no unit and is read as metres, down to %g m, but it may be in %s. "
                "Give its 'depth_unit'",
                sheet->source, csv_title(file->memory, sheet, column), largest,
                is_us ? "feet or inches, since the file has US units" : "cm or mm");
}

static talik_status read_places(table_file *file, int column, bool are_levels, double **depths) {
  const csv_table *sheet = &file->sheet;
  const char *unit, *title = csv_title(file->memory, sheet, column);
  bool *has_plus;
  NEW(file->memory, has_plus, sheet->row_count);
  for (int r = 0; r < sheet->row_count; r++)
    has_plus[r] = *csv_cell(sheet, r, column) == '+';
  if (are_levels && isnan(ground_level(file)))
    return ask_for_ground_level(file, title, "holds");
  TRY(table_file_unit(file, column, QUANTITY_LENGTH, "depth_unit", &unit));
  TRY(table_file_numbers(file, column, QUANTITY_LENGTH, unit, depths));
  for (int r = 0; r < sheet->row_count; r++)
    if (!isfinite((*depths)[r]) && !file->bridges_gaps)
      return table_file_refuse_gap(file, r, column, (*depths)[r]);
    else if (!isfinite((*depths)[r]))
      (*depths)[r] = NAN;
  if (!are_levels && text_equal(sheet->headings[column].name, "z") &&
      !node_find(file->at, "depth_column") && look_like_levels(*depths, sheet->row_count))
    return FAIL_INPUT(
        file->error,
        "%s: %s could hold depths or elevations. For depths add 'depth_column: z', and "
        "for elevations that of the ground as 'ground_level'",
        csv_place(file->memory, sheet), title);
  if (!are_levels && !*unit && !*csv_unit_in_cells(sheet, column))
    doubt_metres(file, column, *depths);
  table_file_say_column(file, column, are_levels ? "elevation" : "depth", QUANTITY_LENGTH, unit);
  return point_downwards(file, *depths, has_plus, sheet->row_count, are_levels);
}

static bool has_repeats(const double *values, int count) {
  enum { MOST_SENSORS = 5000 };
  for (int i = 0; i < count && count <= MOST_SENSORS; i++)
    for (int j = 0; j < i; j++)
      if (values[i] == values[j])
        return true;
  return count > MOST_SENSORS;
}

static talik_status read_long(table_file *file, int place, bool are_levels,
                              borehole_record *record) {
  const csv_table *sheet = &file->sheet;
  int columns[2] = {place, -1};
  double *depths, *temperatures;
  table_times times = {0};
  if (are_levels && place >= 0) {
    TRY(table_file_find(file, &temperature_role, "column", &columns[1]));
    columns[1] = columns[1] < 0 ? csv_left_over(sheet, &temperature_role, place) : columns[1];
    if (columns[1] < 0)
      return table_file_lacks(file, &temperature_role, "column");
    table_file_end_with(file, columns, 2);
  } else {
    TRY(table_file_pair(file, (csv_role[]){depth_role, temperature_role},
                        (const char *[]){"depth_column", "column"}, columns));
  }
  TRY(read_places(file, columns[0], are_levels && place >= 0, &depths));
  TRY(table_file_temperatures(file, columns[1], "unit", SETTING_GROUND, &temperatures));
  if (sheet->column_count > 2 && (record->is_dated || has_repeats(depths, sheet->row_count)))
    TRY(table_file_times(file, false, &times));
  record->is_dated = times.days && times.is_dated;
  for (int r = 0; r < sheet->row_count; r++)
    if (!isnan(depths[r]))
      TRY(add_reading(file, record,
                      (borehole_reading){record->is_dated ? times.days[r] : NAN, depths[r],
                                         temperatures[r], r, columns[1]}));
  return TALIK_OK;
}

/* The temperatures of a wide table: in each column whose entry in `across` is a number. */
static talik_status read_wide(table_file *file, const double *across, const double *down,
                              bool is_depth_across, borehole_record *record) {
  const csv_table *sheet = &file->sheet;
  const char *shown = "";
  double *unlabelled;
  int count = 0, first = -1, last = -1, plain = -1, columns = 0;
  NEW(file->memory, unlabelled, (size_t)sheet->row_count * (size_t)sheet->column_count);
  for (int c = 0; c < sheet->column_count; c++) {
    const char *unit;
    double *values;
    if (isnan(across[c]))
      continue;
    TRY(table_file_unit(file, c, QUANTITY_TEMPERATURE, "unit", &unit));
    TRY(table_file_numbers(file, c, QUANTITY_TEMPERATURE, unit, &values));
    first = first < 0 ? c : first;
    last = c;
    columns++;
    plain = *unit || plain >= 0 ? plain : c;
    shown = *unit ? unit : shown;
    for (int r = 0; r < sheet->row_count; r++) {
      unlabelled[count] = values[r];
      count += !*unit;
      if (!isnan(down[r]))
        TRY(add_reading(file, record,
                        (borehole_reading){is_depth_across ? down[r] : across[c],
                                           is_depth_across ? across[c] : down[r], values[r], r,
                                           c}));
    }
  }
  record->is_dated = true;
  if (first >= 0)
    table_file_say(file, "%d columns, %s to %s, as temperatures by %s in %s", columns,
                   csv_title(file->memory, sheet, first), csv_title(file->memory, sheet, last),
                   is_depth_across ? "depth" : "date", *shown ? shown : "degC, by default");
  return plain < 0
             ? TALIK_OK
             : table_file_check_celsius(file, plain, "unit", SETTING_GROUND, unlabelled, count);
}

/* Whole numbers may count the sensors, or be centimetres. */
static bool need_unit(const double *places, int count) {
  int seen = 0;
  bool are_counted = true;
  double largest = 0;
  for (int c = 0; c < count; c++) {
    if (isnan(places[c]))
      continue;
    if (places[c] != floor(places[c]))
      return false;
    are_counted &= places[c] == ++seen;
    largest = fmax(largest, fabs(places[c]));
  }
  return are_counted || largest >= 50;
}

/* In "5, 10, 20 cm" the unit may be meant for all. */
static bool has_other_unit(const csv_table *sheet, const double *places) {
  for (int c = 0; c < sheet->column_count; c++)
    if (!isnan(places[c]) && !text_is_one_of(sheet->headings[c].position_unit, "||m|"))
      return true;
  return false;
}

/* Plain numbers across the header take their unit from the key, or from the corner above the dates.
 */
static talik_status scale_positions(table_file *file, double *places) {
  const csv_table *sheet = &file->sheet;
  const csv_heading *corner = &sheet->headings[0];
  const char *common = table_file_text(file, "depth_unit"), *shown = "m, by default";
  if (!common && units_is_spelling(corner->unit, QUANTITY_LENGTH))
    common = corner->unit;
  bool *has_plus;
  NEW(file->memory, has_plus, sheet->column_count);
  TRY(sensors_finish(file, places));
  bool says_levels = csv_has_word(corner->words, depth_role.never);
  const bool is_unclear =
      csv_unit_in_remarks(sheet, QUANTITY_LENGTH) || strstr(sheet->remarks, " cm ") ||
      csv_has_us_units(sheet) || has_other_unit(sheet, places) ||
      (!csv_has_word(corner->words, depth_role.words) && need_unit(places, sheet->column_count));
  for (int c = 0; c < sheet->column_count; c++) {
    const char *own = sheet->headings[c].position_unit, *unit = *own ? own : common;
    conversion by;
    if (isnan(places[c]))
      continue;
    says_levels |= csv_has_word(sheet->headings[c].words, depth_role.never);
    has_plus[c] = sheet->headings[c].sign == SIGN_PLUS;
    if (!unit && is_unclear && places[c] != 0)
      return FAIL_INPUT(
          file->error,
          "%s: it is not clear what the headings from %s on measure. If they are depths, "
          "give their 'depth_unit'. If they number the sensors, give 'depths: {1: 0.5 m, ...}'",
          csv_place(file->memory, sheet), csv_title(file->memory, sheet, c));
    TRY(error_place(units_conversion(unit ? unit : "", QUANTITY_LENGTH, &by, file->error),
                    file->error, "depth_unit"));
    places[c] = units_apply(by, places[c]);
    shown = unit ? unit : shown;
  }
  table_file_say(file, "the headings' depths in %s", shown);
  const bool are_levels = node_find(file->at, "ground_level");
  if (!are_levels && says_levels)
    return ask_for_ground_level(file, "the headings", "are");
  if (!are_levels && !csv_has_word(corner->words, depth_role.words) &&
      !node_find(file->at, "downward") && look_like_levels(places, sheet->column_count))
    return FAIL_INPUT(file->error,
                      "%s: the headings could be depths or elevations. For depths add 'downward: "
                      "positive', and for elevations that of the ground as 'ground_level'",
                      csv_place(file->memory, sheet));
  return point_downwards(file, places, has_plus, sheet->column_count, are_levels);
}

/* A row may have the word "air" in place of its depth. */
static talik_status leave_out_air(table_file *file, int place) {
  csv_table *sheet = &file->sheet;
  int kept = 0;
  for (int r = 0; r < sheet->row_count; r++) {
    const char *cell = csv_cell(sheet, r, place);
    double number;
    if (text_is_number(cell, &number) || !sensor_is_in_air(csv_words(file->memory, cell)))
      sheet->rows[kept++] = sheet->rows[r];
  }
  if (kept == 0)
    return FAIL_INPUT(file->error, "%s: every sensor is in the air. Choose another 'depth_column'",
                      sheet->source);
  if (kept < sheet->row_count)
    table_file_say(file, "%d in the air left out", sheet->row_count - kept);
  sheet->row_count = kept;
  return TALIK_OK;
}

static talik_status read_by_layout(table_file *file, borehole_record *record) {
  const csv_table *sheet = &file->sheet;
  const node *listed =
      read_as(file->in, read_key(file->in, file->at, "depths"), NODE_MAP, "{T1: 0.5, T2: 1}");
  int place = -1, dates;
  bool are_levels = false;
  double *across, *down;
  table_times times;
  NEW(file->memory, across, sheet->column_count);
  const int positions = sensors_find(file, across);
  if (!listed && (positions < 2 || csv_column(sheet, depth_role.names) >= 0))
    TRY(find_places(file, &place, &are_levels));
  /* The corner above a column of dates may say "Depth", and a station has an elevation. */
  const bool is_place = place >= 0 && !csv_is_date(csv_cell(sheet, 0, place)) &&
                        !(positions > 1 && (are_levels || !isnan(across[place])));
  if (!is_place && sheet->column_count > 2 - !!listed && sheet->header_line) {
    TRY(table_file_times(file, false, &times));
    if (times.days && times.is_dated && !listed && positions < 2)
      return FAIL_INPUT(file->error,
                        "%s: neither a column nor the headings give depths. %s. Give each sensor's "
                        "depth, as in 'depths: {NAME: 0.5 m, ...}', or choose 'depth_column: NAME'",
                        csv_place(file->memory, sheet), csv_candidates(file->memory, sheet, NULL));
    if (times.days && times.is_dated) {
      TRY(listed ? sensors_read_listed(file, listed, times.column, across)
                 : scale_positions(file, across));
      return read_wide(file, across, times.days, true, record);
    }
  }
  if (listed)
    return FAIL_INPUT(
        file->error,
        "%s: 'depths' needs a header and a column of dates. Choose that with 'date_column: NAME'",
        csv_place(file->memory, sheet));
  if (place >= 0)
    TRY(leave_out_air(file, place));
  TRY(table_file_heading_dates(file, &across, &dates));
  if (dates == 0 || place < 0 || node_find(file->at, "column"))
    return read_long(file, place, are_levels, record);
  TRY(read_places(file, place, are_levels, &down));
  return read_wide(file, across, down, false, record);
}

/* A broken thermistor reads -68.8, 85 or -127. */
static talik_status mark_impossible(table_file *file, borehole_record *record) {
  table sorted = {0};
  NEW(file->memory, sorted.rows, record->count + 1);
  for (int i = 0; i < record->count; i++)
    if (isfinite(record->readings[i].temperature))
      sorted.rows[sorted.count++][0] = record->readings[i].temperature;
  table_sort(&sorted);
  const double middle = sorted.rows[sorted.count / 2][0];
  for (int i = 0; i < record->count; i++) {
    double *value = &record->readings[i].temperature;
    if (*value <= -273.15 || (file->has_markers && fabs(*value - middle) > wildest_departure &&
                              (*value < coldest_ground || *value > warmest_ground)))
      *value = CSV_MARKED;
  }
  return TALIK_OK;
}

talik_status borehole_read(table_file *file, bool needs_dates, borehole_record *record) {
  *record = (borehole_record){.is_dated = needs_dates};
  TRY(table_file_check_single(file,
                              "|borehole|hole|bh|well|site|location|station|profile|string|"));
  TRY(read_by_layout(file, record));
  return mark_impossible(file, record);
}
