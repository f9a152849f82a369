/* The discharge against time. */
#pragma once

#include "analyses/dates/step_store.h"
#include "analyses/section/plan.h"

/* Solves each step's seepage and records it. `discharges` is as from step_seepage_solve. */
talik_status discharge_follow(job *run, const step_store *steps, double **discharges,
                              talik_error *error);

/* Of `type: seepage` with heat flow: the history, and the last day's flow net. */
talik_status discharge_record_alone(job *run, const slope_plan *plan, const season_record *record,
                                    const step_store *steps, talik_error *error);
