#include "input/keys/read_profile.h"

#include "base/calendar.h"
#include "input/tables/borehole.h"
#include "input/tables/read_table.h"

#include <stdlib.h>
#include <string.h>

static const double half_a_minute = 0.5 / 1440;

/* Keeps the readings of one day, or of one moment if the date has a time. */
static talik_status keep_date(table_file *file, const char *date, borehole_record *record) {
  const char *source = file->sheet.source;
  double first = INFINITY, last = -INFINITY, nearest = INFINITY;
  if (!record->is_dated)
    return date ? FAIL_INPUT(file->error,
                             "%s: the file has no dates. Remove 'date', or choose their "
                             "column with 'date_column: NAME'",
                             source)
                : TALIK_OK;
  for (int i = 0; i < record->count; i++) {
    first = fmin(first, record->readings[i].day);
    last = fmax(last, record->readings[i].day);
  }
  const char *span = text_format(file->memory, "from %s to %s", calendar_text(file->memory, first),
                                 calendar_text(file->memory, last));
  const double day = date ? calendar_parse(date, DATE_ORDER_UNKNOWN) : floor(first);
  if (isnan(day) || (date ? strlen(date) < strlen("20240315") : last >= day + 1))
    return FAIL_INPUT(
        file->error,
        "%s: the readings run %s. Choose the profile's day, as in {file: ..., date: %s}", source,
        span, calendar_text(file->memory, floor(last)));
  const double end = date && strchr(date, ':') ? day + half_a_minute : day + 1 - half_a_minute;
  int kept = 0;
  for (int i = 0; i < record->count; i++) {
    const borehole_reading reading = record->readings[i];
    nearest = fabs(reading.day - day) < fabs(nearest - day) ? reading.day : nearest;
    if (reading.day > day - half_a_minute && reading.day < end)
      record->readings[kept++] = reading;
  }
  record->count = kept;
  if (kept == 0)
    return FAIL_INPUT(
        file->error,
        "%s: there is no reading on %s. They run %s, and the nearest is on %s. Change 'date'",
        source, calendar_text(file->memory, day), span, calendar_text(file->memory, nearest));
  table_file_say(file, "the profile of %s", calendar_text(file->memory, day));
  return TALIK_OK;
}

static int by_depth_and_day(const void *a, const void *b) {
  const borehole_reading *left = a, *right = b;
  if (left->depth != right->depth)
    return left->depth < right->depth ? -1 : 1;
  return (left->day > right->day) - (left->day < right->day);
}

/* An empty cell is a sensor that was not read. A marker needs leave, since it might be a number. */
static talik_status drop_missing(table_file *file, borehole_record *record) {
  const double shallowest = record->readings[0].depth;
  int kept = 0;
  for (int i = 0; i < record->count; i++) {
    const borehole_reading reading = record->readings[i];
    if (isinf(reading.temperature) && !file->bridges_gaps)
      return table_file_refuse_gap(file, reading.row, reading.column, reading.temperature);
    if (isfinite(reading.temperature))
      record->readings[kept++] = reading;
  }
  if (kept == 0)
    return FAIL_INPUT(
        file->error,
        "%s: every temperature of the profile is missing. Choose another date or column",
        file->sheet.source);
  if (kept < record->count)
    table_file_say(file, "%d missing value%s left out", record->count - kept,
                   record->count - kept > 1 ? "s" : "");
  if (record->readings[0].depth > shallowest)
    reader_warn(
        file->in, file->at,
        "%s has no reading above %g m, so the ground up to the surface is taken to be at %.4g °C",
        file->sheet.source, record->readings[0].depth, record->readings[0].temperature);
  record->count = kept;
  return TALIK_OK;
}

/* Readings of one depth at several times of the day give their mean. */
static talik_status average(table_file *file, const borehole_record *record, table *profile) {
  const csv_row *rows = file->sheet.rows;
  int in_mean = 0, most = 1;
  NEW(file->in->memory, profile->rows, record->count);
  for (const borehole_reading *at = record->readings; at < record->readings + record->count; at++) {
    const bool is_new = at == record->readings || at->depth != at[-1].depth;
    if (!is_new && !(at->day > at[-1].day)) {
      if (at->temperature == at[-1].temperature)
        continue;
      return FAIL_INPUT(file->error,
                        "%s:%d: there are two values at %g m, %g and %g. Keep one, or choose among "
                        "them with 'where' or 'depths'",
                        file->sheet.source, rows[at->row].line, at->depth, at[-1].temperature,
                        at->temperature);
    }
    profile->count += is_new;
    in_mean = is_new ? 1 : in_mean + 1;
    most = in_mean > most ? in_mean : most;
    double *row = profile->rows[profile->count - 1];
    row[0] = at->depth + 0.0;
    row[1] += (at->temperature - row[1]) / in_mean;
  }
  if (most > 1)
    table_file_say(file, "the mean of up to %d readings that day", most);
  return TALIK_OK;
}

static talik_status say_range(table_file *file, const borehole_record *record,
                              const table *profile) {
  bool *is_used;
  int count = 0, first = file->sheet.row_count, last = 0;
  double low = INFINITY, high = -INFINITY;
  NEW(file->memory, is_used, file->sheet.row_count);
  for (int i = 0; i < record->count; i++) {
    const int row = record->readings[i].row;
    count += !is_used[row];
    is_used[row] = true;
    first = row < first ? row : first;
    last = row > last ? row : last;
  }
  for (int r = 0; r < profile->count; r++) {
    low = fmin(low, profile->rows[r][1]);
    high = fmax(high, profile->rows[r][1]);
  }
  table_file_say_rows(file, count, file->sheet.rows[first].line, file->sheet.rows[last].line);
  table_file_say(file, "%.4g to %.4g m deep, %.4g to %.4g degC", profile->rows[0][0],
                 profile->rows[profile->count - 1][0], low, high);
  return TALIK_OK;
}

static talik_status load(table_file *file, const char *date, table *profile) {
  borehole_record record;
  TRY(borehole_read(file, date != NULL, &record));
  if (record.count == 0)
    return FAIL_INPUT(file->error, "%s: no reading lies in the ground. Check the depths",
                      file->sheet.source);
  TRY(keep_date(file, date, &record));
  qsort(record.readings, (size_t)record.count, sizeof *record.readings, by_depth_and_day);
  TRY(drop_missing(file, &record));
  TRY(average(file, &record, profile));
  return say_range(file, &record, profile);
}

/* The date may stand beside the file's name, or beside `profile`. */
static table read_profile_file(reader *in, node *at, const char *path) {
  node *owner = node_find(at, "date") || !node_find(at->parent, "date") ? at : at->parent;
  const char *date = read_text(in, read_key(in, owner, "date"), NULL);
  table_file file;
  table profile = {0};
  talik_error error;
  const talik_status opened = table_file_open(in, at, path, &file, &error);
  if (!table_file_close(&file, opened == TALIK_OK ? load(&file, date, &profile) : opened))
    return (table){0};
  reader_check_keys(in, at);
  if (owner != at)
    node_remove(owner, "date");
  write_rows(in->memory, at, &profile);
  return profile;
}

table read_profile(reader *in, node *at) {
  static const table_form form = {.kinds = {QUANTITY_LENGTH, QUANTITY_TEMPERATURE},
                                  .columns = {"|depth|", TEMPERATURE_NAMES}};
  const char *path = read_table_path(in, at);
  if (path)
    return read_profile_file(in, at, path);
  const table profile = read_function(in, at, &form);
  for (int r = 0; r < profile.count; r++) {
    const double *row = profile.rows[r];
    if (row[0] < 0)
      reader_fail(in, at, "the depth %g is negative. Give each distance below the surface", row[0]);
    if (!range_holds(ABOVE_ABSOLUTE_ZERO, row[1]))
      reader_fail(in, at, "%g °C at depth %g is impossible. Delete the row if it marks a gap",
                  row[1], row[0]);
  }
  return profile;
}
