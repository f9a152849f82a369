/* The probes' temperatures, and their errors against a record. */
#include "analyses/dates/thaw_result.h"

typedef struct {
  int count;
  double sum, absolute, squared;
} misfit;

static void add_error(misfit *errors, double error) {
  errors->count++;
  errors->sum += error;
  errors->absolute += fabs(error);
  errors->squared += error * error;
}

static talik_status add_depths(job *run, const char *group, const char *prefix,
                               const probe_log *log, int first, int count) {
  double *values;
  NEW(run->memory, values, (size_t)log->row_count * (size_t)count);
  for (int r = 0; r < log->row_count; r++)
    COPY(values + r * count, log->rows[r] + first, count);
  result_add_reals(run->result, text_format(run->memory, "%s/%sdepth", group, prefix), "m",
                   log->depths + first, count, 0, 0);
  result_add_reals(run->result, text_format(run->memory, "%s/%stemperature", group, prefix), "degC",
                   values, log->row_count, count, 0);
  return TALIK_OK;
}

static talik_status add_readings(job *run, const char *group, const probe *hole,
                                 const probe_log *log, const double *days, misfit *all) {
  static const char *const columns[][2] = {
      {"day", "day"}, {"depth", "m"}, {"measured", "degC"}, {"computed", "degC"}};
  double *values[COUNT_OF(columns)];
  misfit own = {0};
  for (int c = 0; c < COUNT_OF(columns); c++) {
    NEW(run->memory, values[c], hole->reading_count);
    result_add_reals(run->result, text_format(run->memory, "%s/readings/%s", group, columns[c][0]),
                     columns[c][1], values[c], hole->reading_count, 0, 0);
  }
  for (int r = 0; r < hole->reading_count; r++) {
    const probe_reading reading = hole->readings[r];
    const double computed = probe_at(log, days, reading.day, reading.depth);
    const double row[] = {reading.day, reading.depth, reading.temperature, computed};
    for (int c = 0; c < COUNT_OF(columns); c++)
      values[c][r] = row[c];
    if (isnan(computed))
      continue;
    add_error(&own, computed - reading.temperature);
    add_error(all, computed - reading.temperature);
  }
  if (own.count)
    job_say(run, "probe",
            "%s differs from its %d readings by %.2f K on average, %.2f K in root mean square; it "
            "is %.2f K too %s",
            hole->name, own.count, own.absolute / own.count, sqrt(own.squared / own.count),
            fabs(own.sum) / own.count, own.sum > 0 ? "warm" : "cold");
  if (own.count < hole->reading_count)
    result_warn(run->result,
                "%s: %d of the readings lie outside the run or its ground, and are not compared",
                hole->place, hole->reading_count - own.count);
  return TALIK_OK;
}

talik_status slope_record_probes(job *run, const slope_plan *plan, const season_record *record) {
  misfit all = {0};
  for (int p = 0; p < plan->seasons.probe_count; p++) {
    const probe *hole = &plan->seasons.probes[p];
    const probe_log *log = &record->probes[p];
    const char *group = text_format(run->memory, "/probes/%d", p);
    const double *last = log->rows[log->row_count - 1];
    result_add_document(run->result, text_format(run->memory, "%s/name", group), hole->name);
    result_add_reals(run->result, text_format(run->memory, "%s/x", group), "m", &hole->x, 1, 0, 0);
    TRY(add_depths(run, group, "", log, 0, hole->depth_count));
    TRY(add_depths(run, group, "profile_", log, hole->depth_count, PROFILE_DEPTHS));
    if (hole->reading_count)
      TRY(add_readings(run, group, hole, log, record->days, &all));
    else
      job_say(run, "probe", "%s ends at %.2f °C, %g m down", hole->name,
              last[hole->depth_count - 1], hole->depths[hole->depth_count - 1]);
  }
  if (all.count && record->is_complete) {
    result_set_number(run->result, "probe_error", all.absolute / all.count);
    result_set_number(run->result, "probe_rms_error", sqrt(all.squared / all.count));
    result_set_number(run->result, "probe_bias", all.sum / all.count);
  }
  return TALIK_OK;
}
