/* A start from the end of an earlier result. */
#pragma once

#include "input/formats/reader.h"
#include "solvers/heat/season_plan.h"

/* Of the datasets under a result's /state, at its end, and /start. */
extern const char *const state_names[STATE_PARTS];

/* The group that holds a start as it was given: the earlier mesh, and those datasets on it. */
#define GIVEN_START "/start/given"

/* Whether `initial` names a result. */
bool names_earlier_result(const node *initial);

/* Sets the plan's start to that result's end, unless the case gives one. */
void read_earlier(reader *in, node *initial, season_plan *plan);

/* A case with the start of an interrupted result continues it. Once all its days are read, this
 * counts them from where that run stopped. */
void continue_earlier(reader *in, const node *initial, season_plan *plan);
