/* A stability analysis at each of many temperature fields on one mesh. */
#pragma once

#include "analyses/dates/date_pool.h"

/* Finishes the pool, which holds the record's snapshots, and closes it. Candidates that are tried
 * in the search for the worst date join the snapshots, and all end in order of time. With proofs,
 * the worst date is proved in full, and so are those that decide whether all reach the required
 * factor. The worst date's answer gets its fields, and the work of all. */
talik_status dated_analyse(arena *memory, date_pool *pool, season_record *record,
                           const stability_settings *settings, double required,
                           const talik_options *options, dated_answers *found, talik_error *error);
