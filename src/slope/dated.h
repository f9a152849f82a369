/* A stability analysis at each of many temperature fields on one mesh. */
#pragma once

#include "slope/stability.h"
#include "slope/worst_date.h"

typedef struct {
  dated_factor *dates;     /* [snapshot] */
  int worst;               /* the earliest with the lowest bracket; -1 if none was solved */
  stability_answer answer; /* of that one, with its fields and with the work of all */
  int failed_at;           /* after a failure, the earliest snapshot that failed */
} dated_answers;

/* Finds each snapshot's factor, on all the threads allowed. Candidates that are tried in the search
 * for the worst join the snapshots. With proofs, each date gets a floor. The worst is proved in
 * full, and so are those on which it depends whether all reach the required factor. */
talik_status dated_analyse(arena *memory, season_record *record, const stability_settings *settings,
                           double required, const talik_options *options, dated_answers *found,
                           talik_error *error);
