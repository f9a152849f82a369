/* The ground's state at every time step. It is kept in a nameless temporary file, so that memory
 * does not grow with the years. */
#pragma once

#include "analyses/dates/seasons.h"

typedef struct step_store step_store;

/* `nodes` are those of the whole mesh. */
talik_status step_store_open(arena *memory, int nodes, step_store **store, talik_error *error);

talik_status step_store_add(step_store *store, const snapshot *state);

int step_store_count(const step_store *store);
double step_store_day(const step_store *store, int step);
const building_stage *step_store_stage(const step_store *store, int step);

/* Gives a state room for its fields, and fills it. Several threads may read at once. */
talik_status step_store_make_room(arena *memory, const step_store *store, snapshot *state);
talik_status step_store_read(const step_store *store, int step, snapshot *state);

/* The pressure of a step's seepage, by node of its stage. Threads may write different steps. */
talik_status step_store_write_seepage(const step_store *store, int step, const double *pressure);
talik_status step_store_read_seepage(const step_store *store, int step, double *pressure);

/* Words a failure of the functions above, and passes on any other status. */
talik_status step_store_explain(const step_store *store, talik_status status, talik_error *error);
