#include "input/tables/table_calendar.h"

#include <stdlib.h>

typedef enum { YEAR_REAL, YEAR_360, YEAR_365, YEAR_366, YEAR_UNKNOWN } calendar_kind;

static const char *const names[] = {"standard", "360_day", "365_day", "366_day"};

static int days_in_month(calendar_kind kind, int year, int month) {
  static const int usual[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  if (kind == YEAR_360)
    return 30;
  return usual[month - 1] + (month == 2 && (kind == YEAR_366 || (kind == YEAR_REAL && is_leap)));
}

/* The 13th month gives the year's length. */
static int days_before(calendar_kind kind, int year, int month) {
  int days = 0;
  for (int m = 1; m < month; m++)
    days += days_in_month(kind, year, m);
  return days;
}

static bool exists(calendar_kind kind, calendar_stamp date) {
  return date.day <= (date.month ? days_in_month(kind, date.year, date.month)
                                 : days_before(kind, date.year, 13));
}

static int count_of(calendar_kind kind, calendar_stamp date) {
  const int past = date.year - 1, leap_days = past / 4 - past / 100 + past / 400;
  const int before = kind == YEAR_REAL ? 365 * past + leap_days : days_before(kind, 0, 13) * past;
  return before + days_before(kind, date.year, date.month) + date.day;
}

/* How often rows that follow day on day in this calendar would skip a day in the real one. */
static int skips_explained(calendar_kind kind, const calendar_stamp *stamps, int count) {
  int skips = 0;
  for (int r = 1; r < count; r++)
    if (stamps[r].month != stamps[r - 1].month || stamps[r].year != stamps[r - 1].year) {
      const int own = count_of(kind, stamps[r]) - count_of(kind, stamps[r - 1]);
      const int real = count_of(YEAR_REAL, stamps[r]) - count_of(YEAR_REAL, stamps[r - 1]);
      skips += abs(own) == 1 && abs(real) > 1;
    }
  return skips;
}

/* One slip of the pen, or one missing 31st, must not change a measured record's calendar. */
static calendar_kind infer(const calendar_stamp *stamps, int count) {
  bool fits[YEAR_UNKNOWN] = {true, true, true, true};
  int last_of_february = 0;
  for (int r = 0; r < count; r++) {
    for (calendar_kind kind = 0; kind < YEAR_UNKNOWN; kind++)
      fits[kind] &= exists(kind, stamps[r]);
    if (stamps[r].month == 2 && stamps[r].day > last_of_february)
      last_of_february = stamps[r].day;
  }
  if (fits[YEAR_360] && (last_of_february == 30 || skips_explained(YEAR_360, stamps, count) > 1))
    return YEAR_360;
  return fits[YEAR_365] && skips_explained(YEAR_365, stamps, count) ? YEAR_365 : YEAR_REAL;
}

/* The names are those of the CF conventions. */
static calendar_kind stated_kind(table_file *file) {
  static const char *const words[] = {"auto",    "standard", "gregorian", "proleptic_gregorian",
                                      "360_day", "360",      "365_day",   "365",
                                      "noleap",  "366_day",  "all_leap",  NULL};
  static const calendar_kind kinds[] = {YEAR_UNKNOWN, YEAR_REAL, YEAR_REAL, YEAR_REAL,
                                        YEAR_360,     YEAR_360,  YEAR_365,  YEAR_365,
                                        YEAR_365,     YEAR_366,  YEAR_366};
  return kinds[read_choice(file->in, read_key(file->in, file->at, "calendar"), words, 0)];
}

/* A year that has days which the real one lacks is stretched or squeezed evenly to its length. */
static double real_day(calendar_kind kind, calendar_stamp date) {
  if (kind == YEAR_REAL || kind == YEAR_365)
    return calendar_day(date.year, date.month, date.day) + date.time;
  const double share = (days_before(kind, date.year, date.month) + date.day - 1 + date.time) /
                       days_before(kind, 0, 13);
  return calendar_day(date.year, 1, 1) + share * days_before(YEAR_REAL, date.year, 13);
}

talik_status table_calendar_apply(table_file *file, table_times *times) {
  const csv_table *sheet = &file->sheet;
  const calendar_kind stated = stated_kind(file);
  const calendar_kind kind =
      stated == YEAR_UNKNOWN ? infer(times->stamps, sheet->row_count) : stated;
  NEW(file->memory, times->days, sheet->row_count);
  NEW(file->memory, times->own_days, sheet->row_count);
  for (int r = 0; r < sheet->row_count; r++) {
    calendar_stamp *date = &times->stamps[r];
    if (!exists(kind, *date))
      return FAIL_INPUT(
          file->error,
          "%s:%d: day %d of %s%d is not a date in the %s calendar. Mend it, or give a "
          "climate model's 'calendar': 360_day, 365_day or 366_day",
          sheet->source, sheet->rows[r].line, date->day,
          date->month ? text_format(file->memory, "month %d of ", date->month) : "", date->year,
          names[kind]);
    for (date->month += !date->month; date->day > days_in_month(kind, date->year, date->month);)
      date->day -= days_in_month(kind, date->year, date->month++);
    times->days[r] = real_day(kind, *date);
    times->own_days[r] = kind == YEAR_REAL ? times->days[r] : count_of(kind, *date) + date->time;
  }
  if (kind != YEAR_REAL)
    table_file_say(file, "the %s calendar, %s", names[kind],
                   kind == YEAR_365 ? "without leap days" : "spread evenly over each real year");
  return TALIK_OK;
}
