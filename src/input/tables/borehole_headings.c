#include "input/tables/borehole_headings.h"

#include "input/tables/table_temperatures.h"

#include <string.h>

static const csv_role temperature_role = GROUND_TEMPERATURE_ROLE;

bool sensor_is_in_air(const char *words) {
  return csv_has_word(words, "|air|tair|airt|airtc|airtf|airtemp|ta|tas|agl|magl|ags|mast|luft|"
                             "lufttemperatur|aire|воздух|воздуха|") ||
         (csv_has_word(words, "|above|plus|") && !csv_has_word(words, "|sea|datum|msl|"));
}

static bool says_temperature(const csv_heading *heading) {
  return csv_has_word(heading->name, temperature_role.words) ||
         (*heading->unit && units_is_spelling(heading->unit, QUANTITY_TEMPERATURE));
}

static bool may_be_sensor(const csv_heading *heading) {
  csv_role sensor = temperature_role;
  sensor.names = heading->is_number ? "|depth|elevation|elev|" : "|depth|";
  sensor.never = NULL;
  const bool is_other_unit = !heading->is_unit_unsure && !says_temperature(heading) &&
                             !units_is_spelling(heading->unit, QUANTITY_LENGTH);
  return !csv_names_another(heading, &sensor) && !is_other_unit &&
         !sensor_is_in_air(heading->words);
}

/* The 0.5 of "Depth_0.5" or "T0.5", but not the 5 of "T_0_5"; else NaN. */
static double ending_number(const csv_heading *heading) {
  double number;
  return text_is_number(heading->name + strcspn(heading->name, "0123456789"), &number) ? number
                                                                                       : NAN;
}

static bool is_depth_named(const csv_heading *heading) {
  return strncmp(heading->name, "depth", strlen("depth")) == 0;
}

/* Such a number may only count the sensors, unless a unit or a fraction shows it to be a depth. */
static double place_of(const csv_heading *heading, bool has_depth_unit, bool has_fractions) {
  const bool has_unit = has_depth_unit || csv_has_word(heading->aside, "|m|cm|mm|ft|") ||
                        (*heading->unit && units_is_spelling(heading->unit, QUANTITY_LENGTH));
  const bool is_meant =
      is_depth_named(heading) ? has_unit || has_fractions : has_unit && says_temperature(heading);
  return isnan(heading->position) && is_meant ? ending_number(heading) : heading->position;
}

/* "50 (cm)" and "50 (cm) (°F)". */
static void take_length_as_place(arena *memory, csv_heading *heading) {
  if (!*heading->unit || isnan(heading->position))
    return;
  const bool is_length = units_is_spelling(heading->unit, QUANTITY_LENGTH);
  const char *aside = text_trimmed(memory, heading->aside, strlen(heading->aside));
  if (is_length && !*heading->position_unit)
    heading->position_unit = heading->unit;
  if (!is_length && !*heading->position_unit && *aside && units_is_spelling(aside, QUANTITY_LENGTH))
    heading->position_unit = aside;
  if (is_length)
    heading->unit = *aside && units_is_spelling(aside, QUANTITY_TEMPERATURE) ? aside : "";
}

static int how_plainly_said(const csv_heading *heading) {
  return says_temperature(heading) * (1 + csv_has_word(heading->name, "|soil|ground|tsoil|"));
}

/* If some headings say that they are temperatures, or those of the soil, only they are. */
int sensors_find(table_file *file, double *places) {
  const csv_table *sheet = &file->sheet;
  int said[3] = {0}, count = 0;
  bool has_fractions = false;
  for (int c = 0; c < sheet->column_count; c++)
    has_fractions |=
        is_depth_named(&sheet->headings[c]) && fmod(ending_number(&sheet->headings[c]), 1) > 0;
  for (int c = 0; c < sheet->column_count; c++) {
    const csv_heading *heading = &sheet->headings[c];
    places[c] = may_be_sensor(heading)
                    ? place_of(heading, node_find(file->at, "depth_unit"), has_fractions)
                    : NAN;
    said[how_plainly_said(heading)] += !isnan(places[c]);
  }
  const int needed = said[2] > 1 ? 2 : said[1] + said[2] > 1;
  for (int c = 0; c < sheet->column_count; c++) {
    places[c] = how_plainly_said(&sheet->headings[c]) < needed ? NAN : places[c];
    count += !isnan(places[c]);
  }
  return count;
}

/* "t " for "T_50cm" and for "T 1.5 m". */
static const char *stem_of(arena *memory, const csv_heading *heading) {
  text_buffer stem = {.memory = memory};
  for (const char *word = heading->name; *word; word = csv_next_word(word))
    text_add_bytes(&stem, word, strcspn(word, "_0123456789"));
  for (const char *word = heading->aside; *word; word = csv_next_word(word))
    text_add_bytes(&stem, word, strcspn(word, " 0123456789"));
  return text_of(&stem);
}

/* "T2m" beside "Tg_50cm" and "Tg_1m" is likely the air's. */
static void doubt_strangers(table_file *file, const double *places) {
  const csv_table *sheet = &file->sheet;
  const char *stems[CSV_MOST_COLUMNS] = {0};
  int alike[CSV_MOST_COLUMNS] = {0}, usual = 0;
  for (int c = 0; c < sheet->column_count; c++) {
    stems[c] = isnan(places[c]) ? NULL : stem_of(file->memory, &sheet->headings[c]);
    for (int k = 0; stems[c] && k <= c; k++)
      alike[c] += stems[k] && text_equal(stems[k], stems[c]);
    usual = alike[c] > alike[usual] ? c : usual;
  }
  for (int c = 0; c < sheet->column_count; c++) {
    const csv_heading *heading = &sheet->headings[c];
    if (stems[c] && places[c] != 0 && alike[usual] > 1 && !text_equal(stems[c], stems[usual]))
      reader_warn(file->in, file->at,
                  "in %s, %s is taken to be in the ground, though it is not named like %s. If it "
                  "is in the air or elsewhere, list the others under 'depths'",
                  sheet->source, csv_title(file->memory, sheet, c),
                  csv_title(file->memory, sheet, usual));
    const bool has_depth =
        *heading->position_unit && (says_temperature(heading) || isnan(heading->position));
    if (!stems[c] && may_be_sensor(heading) &&
        (has_depth || csv_has_word(heading->name, "|surface|gst|")))
      reader_warn(file->in, file->at,
                  "in %s, %s is left out, though it may be a sensor in the ground. To use it, list "
                  "all the sensors under 'depths'",
                  sheet->source, csv_title(file->memory, sheet, c));
    if (!stems[c] && sensor_is_in_air(heading->words))
      table_file_say(file, "%s left out, as in the air", csv_title(file->memory, sheet, c));
  }
}

/* The "bh2" of "BH2_50cm", or the "borehole 2" of "Borehole 2 / 0.5"; else NULL. */
static const char *hole_of(arena *memory, const csv_heading *heading) {
  for (const char *word = heading->words; *word; word = csv_next_word(word)) {
    const char *next = csv_next_word(word);
    const bool is_numbered = strcspn(word, "0123456789") < strcspn(word, " ");
    double number = NAN;
    text_scan_number(next, &number);
    if (csv_word_is_in(word, "|bh|borehole|hole|string|site|well|") &&
        (is_numbered || number != fabs(heading->position)))
      return text_trimmed(memory, word,
                          (size_t)((is_numbered ? next : csv_next_word(next)) - word));
  }
  return NULL;
}

static talik_status check_one_hole(table_file *file, const double *places) {
  const csv_table *sheet = &file->sheet;
  const char *first = NULL;
  for (int c = 0; c < sheet->column_count; c++) {
    const char *hole = isnan(places[c]) ? NULL : hole_of(file->memory, &sheet->headings[c]);
    first = first ? first : hole;
    if (hole && !text_equal(hole, first))
      return FAIL_INPUT(
          file->error,
          "%s: the headings name both '%s' and '%s'. List the sensors of one borehole, "
          "as in 'depths: {2: 0.5 m, ...}'",
          csv_place(file->memory, sheet), first, hole);
  }
  return TALIK_OK;
}

talik_status sensors_finish(table_file *file, double *places) {
  csv_table *sheet = &file->sheet;
  bool are_joined = true; /* a hyphen that every heading has is no sign */
  for (int c = 0; c < sheet->column_count; c++) {
    csv_heading *heading = &sheet->headings[c];
    if (isnan(places[c]))
      continue;
    heading->sign =
        isnan(heading->position) ? csv_sign_before(heading->text, places[c]) : heading->sign;
    heading->position = places[c];
    take_length_as_place(file->memory, heading);
    are_joined &= heading->sign == SIGN_HYPHEN;
  }
  for (int c = 0; c < sheet->column_count; c++)
    if (sheet->headings[c].sign == SIGN_MINUS ||
        (sheet->headings[c].sign == SIGN_HYPHEN && !are_joined))
      places[c] = -fabs(places[c]);
  TRY(check_one_hole(file, places));
  doubt_strangers(file, places);
  return TALIK_OK;
}

/* Numbers in one list are all headings or all places. */
static talik_status check_numbers(table_file *file, const node *listed) {
  const char *heading = NULL, *place = NULL;
  for (int i = 0; i < listed->count; i++) {
    double number;
    if (text_is_number(listed->items[i]->key, &number))
      *(csv_heads_a_column(&file->sheet, number) ? &heading : &place) = listed->items[i]->key;
  }
  if (!heading || !place)
    return TALIK_OK;
  return FAIL_INPUT(file->error,
                    "%s: under 'depths', %s is a column's heading but %s is none, so it is not "
                    "clear whether they are headings or places. %s. Give the headings",
                    csv_place(file->memory, &file->sheet), heading, place,
                    csv_candidates(file->memory, &file->sheet, NULL));
}

talik_status sensors_read_listed(table_file *file, const node *listed, int date_column,
                                 double *depths) {
  csv_table *sheet = &file->sheet;
  const char *unit = table_file_text(file, "depth_unit");
  conversion by;
  TRY(error_place(units_conversion(unit ? unit : "", QUANTITY_LENGTH, &by, file->error),
                  file->error, "depth_unit"));
  TRY(check_numbers(file, listed));
  for (int c = 0; c < sheet->column_count; c++)
    depths[c] = NAN;
  for (int i = 0; i < listed->count; i++) {
    const node *item = listed->items[i];
    int column;
    double plain;
    TRY(table_file_named(file, NULL, "depths", item->key, &column));
    const char *title = csv_title(file->memory, sheet, column);
    const bool is_no_sensor =
        column == date_column ||
        text_is_one_of(sheet->headings[column].name, "|no|nr|record|index|row|scan|") ||
        csv_has_word(sheet->headings[column].words, "|bat|batt|battery|volts|voltage|humidity|");
    if (is_no_sensor || !isnan(depths[column]))
      return FAIL_INPUT(file->error,
                        "%s: under 'depths', '%s' is %s, which %s. A number names a column by its "
                        "place, counted from 1. %s",
                        csv_place(file->memory, sheet), item->key, title,
                        is_no_sensor ? "holds no temperatures" : "is listed already",
                        csv_candidates(file->memory, sheet, NULL));
    depths[column] = read_number(file->in, item, QUANTITY_LENGTH, NOT_NEGATIVE, NAN);
    if (text_is_number(item->text, &plain))
      depths[column] = units_apply(by, depths[column]);
    take_length_as_place(file->memory, &sheet->headings[column]);
    table_file_say(file, "%s at %g m", title, depths[column]);
  }
  return TALIK_OK;
}
