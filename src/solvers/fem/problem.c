#include "solvers/fem/problem.h"

#include <math.h>

talik_status problem_create(arena *memory, const model *body, team *workers,
                            const talik_options *options, solver_counters *counters,
                            problem *task) {
  const double start = seconds_now();
  space *layout;
  TRY(space_create(memory, body, workers, &counters->linear, &layout));
  *task =
      (problem){.layout = layout, .soils = body->soils, .options = options, .counters = counters};
  NEW(memory, task->constant_load, layout->length);
  NEW(memory, task->scaled_load, layout->length);
  NEW(memory, task->constant_motion, layout->length);
  NEW(memory, task->scaled_motion, layout->length);
  for (int kind = 0; kind < LOAD_KINDS; kind++) {
    double *const loads[] = {task->scaled_load, task->constant_load};
    double *const motions[] = {task->scaled_motion, task->constant_motion};
    double *sum = (kind == LOAD_DISPLACEMENT ? motions : loads)[body->is_constant[kind]];
    for (int k = 0; body->loads[kind] && k < 2 * body->grid->node_count; k++)
      sum[layout->dof[k / 2][k % 2]] += body->loads[kind][k / 2][k % 2];
  }
  task->is_pushed = body->loads[LOAD_DISPLACEMENT] && !body->is_constant[LOAD_DISPLACEMENT];
  counters->setup_seconds += seconds_now() - start;
  return TALIK_OK;
}

void problem_report(const problem *task, const char *stage, int step, double factor) {
  progress_report(task->options, stage, step, factor);
}

bool problem_is_interrupted(const problem *task) {
  return progress_is_interrupted(task->options);
}

double problem_stress_scale(const problem *task, const double *load) {
  double total = 0;
  for (int i = 0; i < task->layout->unknowns; i++)
    total += fabs(load[i]);
  return total / mesh_extent(task->layout->body->grid);
}
