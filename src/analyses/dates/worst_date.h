/* The search for the worst date among a record's candidates. */
#pragma once

#include "analyses/dates/seasons.h"
#include "solvers/limit/search.h"

typedef struct {
  factor_bracket factor;
  double floor; /* a proved lower bound; NaN if there is none */
} dated_factor;

typedef struct {
  int stride; /* in candidates; 0 before the first round */
  int worst;  /* the snapshot that was the worst in the last round */
} date_search;

/* Appends the dates to try next to the snapshots: one on each side of the worst, ever nearer. It
 * appends none once there is no nearer one. */
talik_status worst_date_propose(arena *memory, season_record *record, int worst,
                                date_search *search);

/* Puts the snapshots back in order of time, with their factors, and follows the worst. */
void worst_date_sort(season_record *record, dated_factor *factors, int *worst);
