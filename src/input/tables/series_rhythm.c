#include "input/tables/series_rhythm.h"

#include "input/tables/period_means.h"

/* Rows further apart than a month and a half cut the summer's peak, and with fewer than three a
 * year they cannot show it at all. */
static const double coarse_step = 45, blind_step = DAYS_PER_YEAR / 2.5;

static int month_of(const series_rhythm *rhythm, int row) {
  const calendar_stamp *date = &rhythm->times->stamps[row];
  return MONTHS_IN_YEAR * date->year + date->month - 1;
}

double rhythm_place(const series_rhythm *rhythm, int row) {
  if (rhythm->kind == RHYTHM_READINGS)
    return rhythm->times->days[row];
  return rhythm->kind == RHYTHM_MONTHS ? month_of(rhythm, row) : rhythm->times->stamps[row].year;
}

static double step_before(const series_rhythm *rhythm, int i) {
  return rhythm->times->own_days[rhythm->rows[i]] - rhythm->times->own_days[rhythm->rows[i - 1]];
}

static bool is_mostly_beyond(const series_rhythm *rhythm, double step) {
  int longer = 0;
  for (int i = 1; i < rhythm->count; i++)
    longer += step_before(rhythm, i) > step;
  return 2 * longer > rhythm->count - 1;
}

/* One row to a month, and most months have theirs. Readings every 28 or 30 days drift through the
 * months. */
static bool is_monthly(const series_rhythm *rhythm) {
  const calendar_stamp *stamps = rhythm->times->stamps;
  bool is_even = rhythm->count > 3, drifts = false;
  int next = 0;
  if (!rhythm->times->is_dated || !is_mostly_beyond(rhythm, 20))
    return false;
  for (int i = 1; i < rhythm->count; i++) {
    const int row = rhythm->rows[i], before = rhythm->rows[i - 1];
    const int months = month_of(rhythm, row) - month_of(rhythm, before);
    if (months < 1)
      return false;
    next += months == 1;
    is_even &= step_before(rhythm, i) == floor(step_before(rhythm, 1));
    drifts |= stamps[row].day != stamps[before].day;
  }
  return 2 * next > rhythm->count - 1 && !(is_even && drifts);
}

static void take_as_months(series_rhythm *rhythm) {
  table_file *file = rhythm->file;
  rhythm->kind = RHYTHM_MONTHS;
  for (int i = 0; i < rhythm->count; i++) {
    const int row = rhythm->rows[i], month = month_of(rhythm, row);
    rhythm->times->days[row] = rhythm->times->own_days[row] = month_middle(month);
  }
  table_file_say(file, "each row as the mean of its month");
}

static talik_status take_as_years(series_rhythm *rhythm, const node *seasons) {
  table_file *file = rhythm->file;
  const calendar_stamp *stamps = rhythm->times->stamps;
  if (!rhythm->is_temperature || seasons->kind != NODE_LIST || seasons->count != MONTHS_IN_YEAR)
    return FAIL_INPUT(file->error, "'seasons' takes 'none', or for temperatures twelve monthly "
                                   "means from January on. Write them with decimal points");
  for (int i = 0; i < rhythm->count; i++)
    if (!rhythm->times->is_dated ||
        (i > 0 && stamps[rhythm->rows[i]].year == stamps[rhythm->rows[i - 1]].year))
      return FAIL_INPUT(file->error,
                        "%s:%d: 'seasons' are added to yearly means, with one dated row to a year. "
                        "Leave them out, or give such a file",
                        file->sheet.source, file->sheet.rows[rhythm->rows[i]].line);
  rhythm->kind = RHYTHM_YEARS;
  table_file_say(file, "each row as the mean of its year, with the 'seasons' added");
  return TALIK_OK;
}

static talik_status judge_readings(series_rhythm *rhythm) {
  table_file *file = rhythm->file;
  const bool is_blind = is_mostly_beyond(rhythm, blind_step);
  /* A count of days may as well give the corners of a ramp. */
  const bool counts_years =
      rhythm->count > 2 && is_mostly_beyond(rhythm, 359) && !is_mostly_beyond(rhythm, 367);
  if (is_blind && rhythm->is_weather && (rhythm->times->is_dated || counts_years))
    return FAIL_INPUT(
        file->error,
        "%s: with fewer than three rows a year, as of yearly means, the record has no seasons%s. "
        "Give monthly or daily rows%s, or write 'seasons: none' to run without them",
        csv_place(file->memory, &file->sheet),
        rhythm->is_temperature ? ", and so no summer to thaw the ground" : "",
        rhythm->is_temperature
            ? ", or add the site's twelve monthly means as 'seasons: [JAN, ..., DEC]'"
            : "");
  if (is_mostly_beyond(rhythm, coarse_step) &&
      (rhythm->is_weather || (is_blind && rhythm->times->is_dated)))
    reader_warn(file->in, file->at,
                "the rows of %s are more than %g days apart, so straight lines between them %s the "
                "seasons, and the thaw may be too shallow. Give monthly or daily rows, or write "
                "'seasons: none' if that is meant",
                file->sheet.source, coarse_step, is_blind ? "leave out" : "flatten");
  return TALIK_OK;
}

talik_status rhythm_find(series_rhythm *rhythm) {
  enum { AUTO, MONTHLY_MEANS, READINGS };
  static const char *const kinds[] = {"auto", "monthly-means", "readings", NULL};
  table_file *file = rhythm->file;
  const int stated = read_choice(file->in, read_key(file->in, file->at, "values"), kinds, AUTO);
  const node *seasons = read_key(file->in, file->at, "seasons");
  const bool fits_months = is_monthly(rhythm);
  const char *place = csv_place(file->memory, &file->sheet);
  rhythm->kind = RHYTHM_READINGS;
  if (stated == MONTHLY_MEANS && !fits_months)
    return FAIL_INPUT(file->error, "%s: the rows are not dated one to a month. Change 'values'",
                      place);
  if (seasons && !is_mostly_beyond(rhythm, coarse_step))
    return FAIL_INPUT(file->error, "%s: the record has its own seasons. Leave out 'seasons'",
                      place);
  if (seasons && text_equal(seasons->text, "none"))
    return TALIK_OK;
  if (seasons && stated == READINGS)
    return FAIL_INPUT(file->error, "'seasons' are added to yearly means. Leave out 'values'");
  if (seasons)
    return take_as_years(rhythm, seasons);
  if (fits_months && (stated == MONTHLY_MEANS || (stated == AUTO && rhythm->is_weather))) {
    take_as_months(rhythm);
    return TALIK_OK;
  }
  if (fits_months && stated == AUTO)
    reader_warn(
        file->in, file->at,
        "%s has a row for each month, which is taken as a reading on its date. Add 'values: "
        "readings' if that is so, or else 'values: monthly-means'",
        file->sheet.source);
  return judge_readings(rhythm);
}

static talik_status read_twelve(const series_rhythm *rhythm, double *means) {
  table_file *file = rhythm->file;
  const node *seasons = node_find(file->at, "seasons");
  for (int m = 0; m < MONTHS_IN_YEAR; m++) {
    const node *item = seasons->items[m];
    if (!rhythm->is_in_celsius && text_is_number(item->text, &means[m]))
      return FAIL_INPUT(
          file->error,
          "%s is not in °C, so the unit of the 'seasons' is not clear. Write it after "
          "each, as in '%s degC'",
          file->sheet.source, item->text);
    means[m] = read_number(file->in, item, QUANTITY_TEMPERATURE, BETWEEN(-95, 65), 0);
  }
  return TALIK_OK;
}

talik_status rhythm_curve(const series_rhythm *rhythm, table *series) {
  table monthly = *series;
  double seasons[MONTHS_IN_YEAR];
  if (rhythm->kind == RHYTHM_READINGS)
    return TALIK_OK;
  if (rhythm->kind == RHYTHM_YEARS) {
    TRY(read_twelve(rhythm, seasons));
    TRY(means_add_seasons(rhythm->file->memory, series, seasons, &monthly));
  }
  return means_to_curve(rhythm->file->in->memory, &monthly, rhythm->is_temperature, series);
}
