#include "run/slope.h"

#include "io/read_site.h"

static void read_kept_steps(reader *in, node *at, stepping_settings *settings) {
  if (!at)
    return;
  if (at->kind == NODE_MAP) {
    settings->keep_every = read_integer(in, read_required(in, at, "every"), 1, 1000000, 0);
    return;
  }
  if (!read_as(in, at, NODE_LIST, "load factors such as [1, 4], or {every: 10}"))
    return;
  double *factors = arena_array(in->memory, (size_t)at->count, sizeof *factors);
  for (; factors && settings->keep_count < at->count; settings->keep_count++)
    factors[settings->keep_count] =
        read_number(in, at->items[settings->keep_count], QUANTITY_NUMBER, POSITIVE, 1);
  settings->keep_at = factors;
}

static void read_stepping(job *run, stability_settings *settings) {
  reader *in = &run->in;
  node *const keys[] = {read_key(in, run->analysis, "increment"),
                        read_key(in, run->analysis, "max_settlement"),
                        read_key(in, run->analysis, "keep_steps")};
  stepping_settings *stepping = &settings->stepping;
  if (keys[0] && !text_equal(keys[0]->text, "adaptive"))
    stepping->increment = read_number(in, keys[0], QUANTITY_NUMBER, POSITIVE, 0);
  stepping->max_settlement = read_number(in, keys[1], QUANTITY_LENGTH, POSITIVE, 3);
  stepping->max_iterations = settings->search.max_iterations;
  read_kept_steps(in, keys[2], stepping);
  for (int i = 0; i < COUNT_OF(keys); i++)
    if (keys[i] && settings->kind != STABILITY_STEPPING)
      reader_warn(in, keys[i], "this has an effect only on gravity-stepping");
}

static void read_settings(job *run, slope_plan *plan) {
  reader *in = &run->in;
  stability_settings *settings = &plan->settings;
  settings->kind =
      text_equal(run->type, "gravity-stepping") ? STABILITY_STEPPING : STABILITY_LIMIT_LOAD;
  plan->ground.integration = read_integer(in, read_key(in, run->analysis, "integration"), 2, 3, 2);
  settings->search.tolerance = read_number(in, read_key(in, run->analysis, "tolerance"),
                                           QUANTITY_NUMBER, BETWEEN(1e-5, 0.1), 1e-3);
  settings->search.max_iterations =
      read_integer(in, read_key(in, run->analysis, "max_iterations"), 1, 10000, 100);
  read_stepping(run, settings);
}

talik_status slope_prepare(job *run, void **plan, talik_error *error) {
  reader *in = &run->in;
  slope_plan *slope;
  NEW(run->memory, slope, 1);
  *plan = slope;
  const mesh *grid = read_mesh(in, read_required(in, run->root, "mesh"));
  read_site(in, run->root, &slope->ground);
  read_settings(run, slope);
  TRY(job_end_reading(run, error));
  run->hash = mesh_hash(grid, TEXT_HASH_START);
  return model_build(run->memory, &slope->ground, grid, &slope->body, error);
}

talik_status slope_solve(job *run, void *plan, talik_error *error) {
  const slope_plan *slope = plan;
  stability_answer answer;
  TRY(stability_analyse(run->memory, &slope->body, &slope->settings, run->options, &answer, error));
  slope_record_answer(run, slope, &answer);
  return slope_record_fields(run, &slope->body, &answer);
}
