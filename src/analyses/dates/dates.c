#include "analyses/dates/dates.h"

#include "analyses/dates/date_verdict.h"
#include "analyses/dates/heat_flow.h"
#include "analyses/stability/answer.h"

static stability_settings date_settings(const slope_plan *plan) {
  stability_settings settings = plan->settings;
  settings.far_from_critical = slope_far_from_critical(plan);
  return settings;
}

static talik_status follow_stability(job *run, const slope_plan *plan, date_pool *pool,
                                     season_record *record, talik_error *error) {
  const stability_settings settings = date_settings(plan);
  dated_answers dates;
  mesh *with_fields;
  const talik_status status = dated_analyse(run->memory, pool, record, &settings,
                                            plan->required_factor, run->options, &dates, error);
  if (status == TALIK_SYSTEM_ERROR && job_is_interrupted(run))
    return heat_flow_record_alone(run, plan, record);
  if (status == TALIK_BAD_INPUT && dates.failed_at >= 0)
    return error_place(status, error,
                       text_format(run->memory, "on %s",
                                   slope_date(run, plan, dates.snapshots[dates.failed_at].day)));
  TRY(status);
  const snapshot *worst = &record->snapshots[dates.worst];
  slope_plan as_built = *plan;
  as_built.ground = worst->stage->ground;
  TRY(heat_flow_add_dates(run, plan, record, &with_fields));
  TRY(slope_record(run, &as_built, &dates.answer));
  result_add_mesh(run->result, "/input_mesh", with_fields);
  TRY(slope_record_dates(run, plan, record, &dates));
  return heat_flow_record(run, plan, record, worst);
}

typedef struct {
  const job *run;
  const slope_plan *plan;
  date_pool *pool; /* NULL while none is open */
} date_work;

static talik_status add_to_pool(void *pool, const snapshot *state) {
  return date_pool_add(pool, state);
}

static talik_status open_pool(void *context, arena *memory, snapshot_taker *taker) {
  date_work *work = context;
  const stability_settings settings = date_settings(work->plan);
  TRY(date_pool_open(memory, &settings, work->run->options, &work->pool));
  *taker = (snapshot_taker){add_to_pool, work->pool};
  return TALIK_OK;
}

static void close_pool(void *context) {
  date_work *work = context;
  date_pool_close(work->pool);
  work->pool = NULL;
}

talik_status dates_solve(job *run, void *plan, talik_error *error) {
  slope_plan *slope = plan;
  date_work work = {run, slope, NULL};
  const date_listener listener = {open_pool, close_pool, &work};
  season_record record;
  talik_status status =
      heat_flow_run(run, slope, slope->has_stability ? &listener : NULL, &record, error);
  if (status == TALIK_OK)
    status = slope->has_stability && record.is_complete
                 ? follow_stability(run, slope, work.pool, &record, error)
                 : heat_flow_record_alone(run, slope, &record);
  close_pool(&work);
  return status;
}
