/* The keys and results of creep in time that slopes and walls share. */
#pragma once

#include "input/keys/job.h"
#include "solvers/path/creeping.h"

/* Why the material's law cannot give a strain in time, or NULL. */
const char *creep_flow_obstacle(const material *laws);

/* Refuses each law that cannot. */
void creep_check_flow(job *run, const site *ground);

/* Reads `tolerance`, `max_step` and `max_iterations`. */
creep_settings creep_read_steps(job *run, double duration);

/* Sets the keys of the movement, which are null unless it was followed to the end, and stores its
 * history. */
talik_status creep_record_path(job *run, const site *ground, const creep_history *history,
                               bool is_complete);

/* "3.2 mm", or "1.5 m". */
const char *movement_text(arena *memory, double metres);
