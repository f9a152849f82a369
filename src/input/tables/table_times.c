#include "input/tables/table_times.h"

#include "input/formats/csv_cells.h"

#include <string.h>

#define DATE_NAMES "|date|date_time|timestamp|datum|fecha|dato|data|дата|"
#define DATE_WORDS                                                                                 \
  DATE_NAMES "datetime|time|day|yyyymmdd|yyyymmddhh|yyyymmddhhmm|ymd|aaaammjj|aaaammjjhh|zeit|"
#define CLOCK_NAMES                                                                                \
  "|time|hour|hr|hh|hhmm|hh_mm|hour_minute|hr_mn|time_of_day|local_time|uhrzeit|zeit|heure|hora|"  \
  "stunde|tid|"
#define COUNT_NAMES "|day|days|time|t|elapsed|elapsed_time|duration|"

/* Texts that are read in one order of day and month. */
typedef struct {
  const csv_table *sheet;
  int column; /* or -1 for the headings */
  int count;
} date_texts;

static const char *text_at(const date_texts *texts, int i) {
  return texts->column < 0 ? texts->sheet->headings[i].own_text
                           : csv_cell(texts->sheet, i, texts->column);
}

static bool could_be_date(const char *text) {
  return calendar_stamp_could_be(calendar_scan(text, DATE_DAY_FIRST, true)) ||
         calendar_stamp_could_be(calendar_scan(text, DATE_MONTH_FIRST, true));
}

/* The order is the user's, the heading's, or the one in which all the dates make sense. */
static date_order order_of(table_file *file, const date_texts *texts, bool *is_stated) {
  static const char *const orders[] = {"auto", "day-first", "month-first", "year-first", NULL};
  static const char *const patterns[][2] = {
      {0}, {"dd mm yy", "ddmmyy"}, {"mm dd yy", "mmddyy"}, {"yy mm dd", "yymmdd"}};
  date_order order =
      (date_order)read_choice(file->in, read_key(file->in, file->at, "date_order"), orders, 0);
  const char *heading = file->sheet.headings[texts->column < 0 ? 0 : texts->column].words;
  for (int k = 1; k < COUNT_OF(patterns) && order == DATE_ORDER_UNKNOWN; k++)
    if (strstr(heading, patterns[k][0]) || strstr(heading, patterns[k][1]))
      order = (date_order)k;
  *is_stated = order != DATE_ORDER_UNKNOWN;
  int lead = 0;
  for (int i = 0; i < texts->count && !*is_stated; i++)
    lead += calendar_could_be(text_at(texts, i), DATE_DAY_FIRST) -
            calendar_could_be(text_at(texts, i), DATE_MONTH_FIRST);
  return lead == 0 ? order : (lead > 0 ? DATE_DAY_FIRST : DATE_MONTH_FIRST);
}

static bool is_written_as_date(const char *text) {
  double number;
  return could_be_date(text) && (!text_is_number(text, &number) || !strchr(text, '.'));
}

static talik_status refuse_date(table_file *file, int line, const char *text, bool is_order_open) {
  double number;
  const char *cause = "is not a date. Write it like 2024-03-15";
  if (is_order_open)
    cause = "could have the day, the month or the year first. Add 'date_order: day-first', "
            "'month-first' or 'year-first', whichever the file has";
  else if (text_is_number(text, &number) && number > 1e4 && number < 1e5)
    cause = "is not a date, but may be a spreadsheet's count of days. Format its cells as dates";
  return FAIL_INPUT(file->error, "%s:%d: '%s' %s", file->sheet.source, line, text, cause);
}

/* A heading that is no date gets the year 0. */
static talik_status read_stamps(table_file *file, const date_texts *texts,
                                calendar_stamp **stamps) {
  const csv_table *sheet = &file->sheet;
  bool is_stated;
  const date_order order = order_of(file, texts, &is_stated);
  NEW(file->memory, *stamps, texts->count);
  for (int i = 0; i < texts->count; i++) {
    const char *text = text_at(texts, i);
    if (texts->column < 0 && !is_written_as_date(text))
      continue;
    (*stamps)[i] = calendar_scan(text, order, is_stated);
    if (!calendar_stamp_could_be((*stamps)[i]))
      return refuse_date(file, texts->column < 0 ? sheet->header_line : sheet->rows[i].line, text,
                         is_written_as_date(text) && !is_stated);
    /* The clock stays that of the first row, through any summer time. */
    (*stamps)[i].time -=
        texts->column < 0 ? 0 : calendar_zone(text) - calendar_zone(text_at(texts, 0));
  }
  return TALIK_OK;
}

talik_status table_file_heading_dates(table_file *file, double **days, int *count) {
  const date_texts texts = {&file->sheet, -1, file->sheet.column_count};
  calendar_stamp *stamps;
  TRY(read_stamps(file, &texts, &stamps));
  NEW(file->memory, *days, texts.count);
  *count = 0;
  for (int c = 0; c < texts.count; c++) {
    (*days)[c] = calendar_day(stamps[c].year, stamps[c].month, stamps[c].day) + stamps[c].time;
    if (stamps[c].year && isnan((*days)[c]))
      return refuse_date(file, file->sheet.header_line, text_at(&texts, c), false);
    *count += !isnan((*days)[c]);
  }
  return TALIK_OK;
}

/* 0 if the column holds no dates. A plain number could be anything, so it needs a heading. */
static int rank_as_dates(const csv_table *sheet, int column) {
  const csv_heading *heading = &sheet->headings[column];
  const bool is_named = csv_has_word(heading->name, DATE_WORDS);
  const int last = sheet->row_count - 1;
  int dates = 0;
  for (int k = 0; k <= 2; k++) {
    const char *cell = csv_cell(sheet, k * last / 2, column);
    double number;
    dates += could_be_date(cell) && (!text_is_number(cell, &number) ||
                                     (!strchr(cell, '.') && (is_named || !sheet->header_line)));
  }
  if (dates < 2)
    return 0;
  const bool varies = !text_equal(csv_cell(sheet, 0, column), csv_cell(sheet, last, column));
  return 1 + is_named + text_is_one_of(heading->name, DATE_WORDS) + 3 * varies;
}

static talik_status find_dates(table_file *file, int *found) {
  enum { ALIKE_DAYS = 2 }; /* local time and UTC, or the start and the end of a day */
  const csv_table *sheet = &file->sheet;
  int best = 0, rival = -1;
  *found = -1;
  for (int c = 0; c < sheet->column_count; c++) {
    const int rank = rank_as_dates(sheet, c);
    if (rank > best) {
      best = rank;
      *found = c;
      rival = -1;
    } else if (rank > 0 && rank == best &&
               !(fabs(calendar_parse_short(csv_cell(sheet, 0, c), DATE_DAY_FIRST) -
                      calendar_parse_short(csv_cell(sheet, 0, *found), DATE_DAY_FIRST)) <
                 ALIKE_DAYS)) {
      rival = c;
    }
  }
  if (rival < 0)
    return TALIK_OK;
  return FAIL_INPUT(file->error,
                    "%s: %s and %s both hold dates. Choose one with 'date_column: NAME'",
                    csv_place(file->memory, sheet), csv_title(file->memory, sheet, *found),
                    csv_title(file->memory, sheet, rival));
}

static talik_status find_part(table_file *file, const char *key, const char *names, int *column) {
  const char *typed = table_file_text(file, key);
  *column = csv_column(&file->sheet, names);
  return typed ? table_file_named(file, NULL, key, typed, column) : TALIK_OK;
}

static double number_at(const csv_table *sheet, int row, int column) {
  double number;
  return text_is_number(csv_cell(sheet, row, column), &number) ? number : NAN;
}

/* A clock under another name, such as its zone's, counts if the dates repeat without it. */
static int unnamed_clock(const csv_table *sheet, const calendar_stamp *first) {
  const bool repeats = sheet->row_count > 1 && first->year == first[1].year &&
                       first->month == first[1].month && first->day == first[1].day;
  for (int c = 0; repeats && c < sheet->column_count; c++)
    if (strchr(csv_cell(sheet, 0, c), ':') && !isnan(calendar_time(csv_cell(sheet, 0, c))))
      return c;
  return -1;
}

/* 06:30; or an hour, perhaps beside a column of minutes; or 630. */
static talik_status add_clock(table_file *file, table_times *times) {
  const csv_table *sheet = &file->sheet;
  int clock;
  double largest = 0;
  TRY(find_part(file, "time_column", CLOCK_NAMES, &clock));
  clock = clock < 0 || clock == times->column ? unnamed_clock(sheet, times->stamps) : clock;
  for (int r = 0; r < sheet->row_count && clock >= 0; r++) {
    if (times->stamps[r].time != floor(times->stamps[r].time))
      return TALIK_OK;
    largest = fmax(largest, number_at(sheet, r, clock));
  }
  const int minutes = clock + 1;
  const bool has_minutes =
      minutes < sheet->column_count && largest <= 24 &&
      text_is_one_of(sheet->headings[minutes].name, "|minute|minutes|min|mi|mn|mm|");
  for (int r = 0; r < sheet->row_count && clock >= 0; r++) {
    const char *cell = csv_cell(sheet, r, clock);
    const double number = number_at(sheet, r, clock), hours = floor(number / 100);
    double share = largest > 24 ? (hours + (number - 100 * hours) / 60) / 24 : number / 24;
    if (strchr(cell, ':'))
      share = calendar_time(cell);
    else if (has_minutes)
      share = (number + number_at(sheet, r, minutes) / 60) / 24;
    if (!(share >= 0 && share <= 1))
      return FAIL_INPUT(file->error, "%s:%d: '%s' under %s is no time of day. Write it like 06:30",
                        sheet->source, sheet->rows[r].line, cell,
                        csv_title(file->memory, sheet, clock));
    times->stamps[r].time += share;
  }
  if (clock >= 0)
    table_file_say(file, "%s as time of day", csv_title(file->memory, sheet, clock));
  return TALIK_OK;
}

static int whole_at(const csv_table *sheet, int row, int column) {
  const double number = number_at(sheet, row, column);
  return number == floor(number) && fabs(number) < 1e4 ? (int)number : 0;
}

/* Without a month, the day is that of the year. Without a day, a month or a year stands for its
 * middle. */
static talik_status read_parts(table_file *file, int year, int month, int day, table_times *times) {
  const csv_table *sheet = &file->sheet;
  text_buffer titles = {.memory = file->memory};
  text_add(&titles, "%s", csv_title(file->memory, sheet, year));
  if (month >= 0)
    text_add(&titles, ", %s", csv_title(file->memory, sheet, month));
  if (day >= 0)
    text_add(&titles, ", %s", csv_title(file->memory, sheet, day));
  NEW(file->memory, times->stamps, sheet->row_count);
  for (int r = 0; r < sheet->row_count; r++) {
    calendar_stamp *date = &times->stamps[r];
    *date = (calendar_stamp){whole_at(sheet, r, year), 7, 2, 0};
    if (month >= 0) {
      const int named = calendar_month(csv_cell(sheet, r, month));
      date->month = named ? named : whole_at(sheet, r, month);
      date->day = day >= 0 ? whole_at(sheet, r, day) : 15;
    }
    const bool is_ordinal = month < 0 && day >= 0;
    const double ordinal = is_ordinal ? number_at(sheet, r, day) : 1;
    if (!calendar_stamp_could_be(*date) || !(ordinal >= 1 && ordinal < 367))
      return FAIL_INPUT(
          file->error,
          "%s:%d: what stands under %s is not a date. Mend it, with a year of four digits",
          sheet->source, sheet->rows[r].line, text_of(&titles));
    if (is_ordinal)
      *date = (calendar_stamp){date->year, 0, (int)ordinal, ordinal - floor(ordinal)};
  }
  table_file_say(file, "%s as %s", text_of(&titles),
                 day < 0 ? (month < 0 ? "year" : "month")
                         : (month < 0 ? "year and day of the year" : "date"));
  times->column = year;
  TRY(add_clock(file, times));
  return table_calendar_apply(file, times);
}

static talik_status read_count(table_file *file, int column, table_times *times) {
  const csv_table *sheet = &file->sheet;
  const csv_reading how = {QUANTITY_TIME, sheet->headings[column].unit, false, NAN};
  *times = (table_times){.column = column};
  TRY(csv_read_numbers(file->memory, sheet, column, &how, &times->days, file->error));
  for (int r = 0; r < sheet->row_count; r++)
    if (isnan(times->days[r]))
      return FAIL_INPUT(file->error, "%s:%d: the time is missing. Fill it in", sheet->source,
                        sheet->rows[r].line);
  times->own_days = times->days;
  table_file_say_column(file, column, "time from the start", QUANTITY_TIME, how.unit);
  return TALIK_OK;
}

static bool counts_time(const csv_table *sheet, int column) {
  const csv_heading *heading = &sheet->headings[column];
  return !isnan(number_at(sheet, 0, column)) && !rank_as_dates(sheet, column) &&
         (text_is_one_of(heading->name, "|day|days|") ||
          (*heading->unit && units_is_spelling(heading->unit, QUANTITY_TIME)));
}

static talik_status read_date_column(table_file *file, int column, table_times *times) {
  times->column = column;
  TRY(read_stamps(file, &(date_texts){&file->sheet, column, file->sheet.row_count},
                  &times->stamps));
  table_file_say(file, "%s as date", csv_title(file->memory, &file->sheet, column));
  TRY(add_clock(file, times));
  return table_calendar_apply(file, times);
}

talik_status table_file_times(table_file *file, bool takes_years, table_times *times) {
  const csv_table *sheet = &file->sheet;
  int date, year, month, day;
  *times = (table_times){.is_dated = true, .column = -1};
  TRY(find_part(file, "date_column", NULL, &date));
  if (date >= 0)
    return (counts_time(sheet, date) ? read_count : read_date_column)(file, date, times);
  TRY(find_part(file, "year_column", YEAR_NAMES, &year));
  TRY(find_part(file, "month_column",
                "|month|mo|mon|mm|mnth|monat|mois|mes|mese|månad|kk|kuukausi|месяц|", &month));
  TRY(find_part(file, "day_column",
                "|day|dy|dd|da|day_of_month|tag|jour|día|dia|dag|pv|päivä|день|", &day));
  if (!node_find(file->at, "year_column"))
    TRY(find_dates(file, &date));
  const int ordinal =
      csv_column(sheet, "|doy|day_of_year|day_of_the_year|julian_day|julian|jday|yday|jd|");
  /* A column of months, such as 2021-07, may stand beside the days. */
  if (date >= 0 && (year < 0 || day < 0 || strlen(csv_cell(sheet, 0, date)) > strlen("2021-07")))
    return read_date_column(file, date, times);
  if (year >= 0 && day < 0 && ordinal >= 0)
    return read_parts(file, year, -1, ordinal, times);
  if (year >= 0 && (month >= 0 || day >= 0))
    return read_parts(file, year, month, day, times);
  if (month >= 0 || ordinal >= 0)
    return FAIL_INPUT(file->error,
                      "%s: %s needs a year. %s. Choose it with 'year_column: NAME', or add one",
                      csv_place(file->memory, sheet),
                      csv_title(file->memory, sheet, month >= 0 ? month : ordinal),
                      csv_candidates(file->memory, sheet, NULL));
  for (int c = 0; c < sheet->column_count; c++)
    if (text_is_one_of(sheet->headings[c].name, COUNT_NAMES) && counts_time(sheet, c))
      return read_count(file, c, times);
  if (year >= 0 && takes_years)
    return read_parts(file, year, -1, -1, times);
  date = csv_column(sheet, "|date|date_time|timestamp|");
  return date < 0 ? TALIK_OK : read_date_column(file, date, times);
}
