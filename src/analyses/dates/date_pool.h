/* The dates' factors, each found on one thread. Spare cores start on a date as soon as it is added,
 * so they work while the heat flow goes on. */
#pragma once

#include "analyses/dates/date.h"

typedef struct {
  int count;
  snapshot *snapshots;     /* [count] in the order in which they were added */
  dated_factor *dates;     /* likewise */
  solver_counters work;    /* of all */
  int failed_at;           /* after a failure, the first that failed; else -1 */
  int lowest;              /* of those that are final, the one with the lowest factor, or -1 */
  stability_answer answer; /* its own; it lasts as long as the pool's memory */
} date_rows;

/* `than` may be -1. A day without a factor is the worse only of two such. */
bool row_is_worse(const date_rows *rows, int row, int than);

typedef struct date_pool date_pool;

talik_status date_pool_open(arena *memory, const stability_settings *settings,
                            const talik_options *options, date_pool **pool);

/* The state's fields and its stage must last until the pool is closed. */
talik_status date_pool_add(date_pool *pool, const snapshot *state);

/* Works on the dates too, until all are done or the run is interrupted. */
talik_status date_pool_finish(date_pool *pool, date_rows *found, talik_error *error);

/* Drops the dates that have not begun, and ends the threads. The answers stay. NULL is allowed. */
void date_pool_close(date_pool *pool);

void counters_add(solver_counters *sum, const solver_counters *more);
