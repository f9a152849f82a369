#include "analyses/dates/discharge_result.h"

#include "analyses/dates/date.h"
#include "analyses/dates/heat_flow.h"
#include "analyses/dates/step_seepage.h"
#include "analyses/dates/thaw_result.h"
#include "analyses/section/seepage_result.h"
#include "solvers/water/seepage.h"

talik_status discharge_follow(job *run, const step_store *steps, double **discharges,
                              talik_error *error) {
  TRY(step_seepage_solve(run->memory, steps, run->options, discharges, error));
  if (!job_is_interrupted(run))
    result_add_reals(run->result, "/history/discharge", "m2/s", *discharges,
                     step_store_count(steps), 0, 0);
  return TALIK_OK;
}

static void say_history(job *run, const slope_plan *plan, const season_record *record,
                        const double *discharges) {
  const double seconds_a_day = 86400;
  double volume = 0;
  int peak = 0, unsettled = 0;
  for (int i = 0; i < record->step_count; i++) {
    unsettled += isnan(discharges[i]);
    peak = discharges[i] > discharges[peak] || isnan(discharges[peak]) ? i : peak;
    if (i > 0)
      volume += seconds_a_day * (record->days[i] - record->days[i - 1]) *
                (discharges[i] + discharges[i - 1]) / 2;
  }
  result_set_number(run->result, "peak_discharge", discharges[peak]);
  result_set_number(run->result, "discharged_volume", volume);
  job_say(run, "in time",
          "at most %.4g m³/s a metre, on %s, and %.4g m³ a metre in all. Each step's flow is "
          "steady, and is found on the mesh of the heat flow",
          discharges[peak], slope_date(run, plan, record->days[peak]), volume);
  if (unsettled)
    result_warn(run->result,
                "the seepage of %d of the %d time steps did not settle, so they have no discharge",
                unsettled, record->step_count);
}

talik_status discharge_record_alone(job *run, const slope_plan *plan, const season_record *record,
                                    const step_store *steps, talik_error *error) {
  const building_stage *stage = record->last.stage;
  const int most = plan->settings.max_elements;
  model last = plan->body;
  site_fields *fields;
  double *discharges;
  TRY(discharge_follow(run, steps, &discharges, error));
  if (job_is_interrupted(run))
    return heat_flow_record_alone(run, plan, record);
  TRY(date_fields(run->memory, &record->last, &fields));
  TRY(seepage_add_field(
      run->memory, &stage->ground, stage->grid,
      (seepage_settings){plan->settings.accuracy, most, most, run->options->interrupt, NULL},
      fields, error));
  last.fields = fields;
  text_add(&run->result->summary, "Discharge: %#.4g m³/s for each metre of the section, on %s.\n",
           fields->flow->inflow, slope_date(run, plan, record->last.day));
  say_history(run, plan, record, discharges);
  result_set_number(run->result, "estimated_error", fields->flow->estimated_error);
  TRY(slope_record_seepage(run, plan, &last));
  return heat_flow_record_alone(run, plan, record);
}
