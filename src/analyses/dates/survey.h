/* The thaw on even verticals across the section: its settlement, its error, and its danger. */
#pragma once

#include "solvers/heat/column.h"
#include "solvers/water/consolidation.h"

enum { SURVEY_LINES = 101 };

typedef struct {
  const season_model *flow;
  const heat *solver;
  heat_column lines[SURVEY_LINES];
  double slopes[SURVEY_LINES]; /* tan β of the present surface */
  double *cohesion, *friction; /* [soil] when thawed; the second as tan φ */
  double *thawed_before;       /* [part] by the start, or as placed */
  double *strain;              /* [part] */
  bool *is_counted;            /* [part] */
} survey;

talik_status survey_open(arena *memory, const season_model *flow, const heat *solver,
                         survey *lines);

/* Takes in the ground that has just been placed. */
talik_status survey_build(arena *memory, survey *lines, const building_stage *stage);

/* Sums the thaw strain over the ground that has thawed for the first time, on `count` verticals. */
void survey_settlement(survey *lines, const heat_column *columns, int count, double *settlements);

/* [SURVEY_LINES] An estimate of the relative error in the uppermost front's depth; 0 without one.
 */
void survey_front_errors(const survey *lines, double *errors);

/* The factor of long slopes that slide on their thaw fronts, with the forces on all of them summed.
 * It only ranks dates. Infinite if nothing can slide. */
double survey_sliding_factor(const survey *lines, const consolidation *water);
