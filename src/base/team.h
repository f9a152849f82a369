/* The threads of one analysis. Work is always cut into the same PARTS, however many threads run
 * them, so the answer does not depend on the thread count. */
#pragma once

#include "base/arena.h"
#include "base/machine.h"

enum { PARTS = 2 };

typedef struct team team;
typedef void part_task(void *context, int part);

/* The widest that the processor has. */
talik_vector_path best_vector_path(void);

talik_status team_create(arena *memory, int threads, talik_vector_path wanted, team **created);
talik_vector_path team_vector_path(const team *workers);

/* Runs the task on every part and waits for all. */
void team_run(team *workers, part_task *task, void *context);

/* A monotonic clock. */
double seconds_now(void);
