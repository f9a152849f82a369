/* The lowest factor among the days that have been solved, and what the others must be proved to
 * reach. */
#pragma once

#include "analyses/dates/date_pool.h"

typedef struct {
  arena *memory;
  const stability_settings *settings;
  const talik_options *options;
  double required;
  int nodes; /* of the whole mesh */
  date_rows rows;
  int worst;               /* a row that is final; -1 before the first */
  stability_answer answer; /* its own */
  arena *answer_memory;
  double first_below; /* the first day that is known to be below the required factor, or infinity */
  double first_factor; /* of that day, or its upper bound */
  double failed_day;   /* on which an error came; else NaN */
  talik_error *error;
} day_search;

/* How far below the worst factor another day's lower bound may lie, as a share. */
double day_search_slack(const day_search *search);

/* A day with a lower bound above this is not the worst by more than the slack, and meets the
 * required factor if the worst one does. Infinite before there is a worst day. */
double day_search_target(const day_search *search);

/* Takes over the rows that a pool has solved. */
void day_search_begin(day_search *search, const date_rows *rows);

/* Solves a day until it is proved to reach `enough` or to lie below `too_low`, which may be 0, or
 * else in full. It then gets a row, if it has none. */
talik_status day_search_try(day_search *search, const snapshot *state, double enough,
                            double too_low);

/* Solves rows in full, until the lowest is final, and each that may be the first below the required
 * factor. */
talik_status day_search_settle_rows(day_search *search);

/* If the verdict hangs on the worst row's bounds, which lie on both sides of the required factor,
 * solves that row more closely. */
talik_status day_search_sharpen(day_search *search);

void day_search_sort_rows(day_search *search);
