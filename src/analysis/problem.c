#include "analysis/problem.h"

#include "fem/loads.h"

#include <math.h>

talik_status problem_create(arena *memory, const model *body, team *workers,
                            const talik_options *options, solver_counters *counters,
                            problem *task) {
  const double start = seconds_now();
  space *layout;
  TRY(space_create(memory, body, workers, &counters->linear, &layout));
  *task = (problem){.layout = layout, .options = options, .counters = counters};
  NEW(memory, task->constant_load, layout->length);
  NEW(memory, task->scaled_load, layout->length);
  loads_add_gravity(layout, task->scaled_load);
  counters->setup_seconds += seconds_now() - start;
  return TALIK_OK;
}

void problem_report(const problem *task, const char *stage, int step, double factor) {
  const talik_progress progress = {stage, step, factor};
  if (task->options->on_progress)
    task->options->on_progress(&progress, task->options->context);
}

double problem_stress_scale(const problem *task, const double *load) {
  double total = 0;
  for (int i = 0; i < task->layout->unknowns; i++)
    total += fabs(load[i]);
  return total / mesh_extent(task->layout->body->grid);
}
