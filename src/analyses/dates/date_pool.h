/* The dates' factors, each found on one thread. Spare cores start on a date as soon as it is added,
 * so they work while the heat flow goes on. */
#pragma once

#include "analyses/dates/worst_date.h"
#include "analyses/stability/solution.h"

typedef struct {
  int count;
  snapshot *snapshots;     /* [count] in the order in which they were added */
  dated_factor *dates;     /* likewise */
  int worst;               /* the earliest with the lowest bracket; -1 if none was solved */
  stability_answer answer; /* of that one */
  solver_counters work;    /* of all */
  int failed_at;           /* after a failure, the first that failed; else -1 */
} dated_answers;

typedef struct date_pool date_pool;

/* With proofs, each date gets a floor in their place. */
talik_status date_pool_open(arena *memory, const stability_settings *settings,
                            const talik_options *options, date_pool **pool);

/* The state's fields and its stage must last until the pool is closed. */
talik_status date_pool_add(date_pool *pool, const snapshot *state);

/* Works on the dates too, until all are done. The first is solved even after an interrupt, so that
 * there is a model to store. */
talik_status date_pool_finish(date_pool *pool, dated_answers *found, talik_error *error);

/* Drops the dates that have not begun, and ends the threads. The answers stay. NULL is allowed. */
void date_pool_close(date_pool *pool);

/* One date by itself. Stepping is taken as a limit load. */
talik_status date_analyse(arena *memory, const snapshot *state, stability_settings settings,
                          const talik_options *options, stability_answer *answer,
                          talik_error *error);

/* Whether the date is worse than the worst so far. */
bool date_is_worse(const dated_answers *found, int date);

dated_factor dated_factor_of(const stability_answer *answer);

void dates_add_work(dated_answers *found, const stability_answer *answer);
