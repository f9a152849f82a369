/* The heat flow of a section, and its part of the result. */
#pragma once

#include "analyses/dates/seasons.h"
#include "analyses/section/plan.h"

/* Wants each snapshot as it is kept. The flow may be dropped, and begin again on a finer mesh. */
typedef struct {
  talik_status (*begin)(void *context, arena *memory, snapshot_taker *taker);
  void (*drop)(void *context);
  void *context;
} date_listener;

/* It may give the job and the plan a finer mesh. `listener` may be NULL. */
talik_status heat_flow_run(job *run, slope_plan *plan, const date_listener *listener,
                           season_record *record, talik_error *error);

/* Stores the dates, and gives the job's mesh with their fields. */
talik_status heat_flow_add_dates(job *run, const slope_plan *plan, const season_record *record,
                                 mesh **with_fields);

/* `reported` is the state of the worst date, or else of the end. */
talik_status heat_flow_record(job *run, const slope_plan *plan, const season_record *record,
                              const snapshot *reported);

/* The whole result of a run that has no factor. */
talik_status heat_flow_record_alone(job *run, const slope_plan *plan, const season_record *record);
