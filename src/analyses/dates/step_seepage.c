#include "analyses/dates/step_seepage.h"

#include "analyses/dates/date.h"
#include "base/c_locale.h"
#include "base/team.h"
#include "solvers/water/seepage.h"

typedef struct {
  const step_store *store;
  const talik_options *options;
  double *discharges;
  talik_status statuses[PARTS];
  talik_error errors[PARTS];
} seepage_pass;

static talik_status solve_step(arena *memory, const seepage_pass *pass, int step,
                               talik_error *error) {
  snapshot state;
  site_fields *fields;
  bool is_unsettled = false;
  TRY(step_store_make_room(memory, pass->store, &state));
  TRY(step_store_read(pass->store, step, &state));
  TRY(date_fields(memory, &state, &fields));
  TRY(seepage_add_field(memory, &state.stage->ground, state.stage->grid,
                        (seepage_settings){.is_unsettled = &is_unsettled}, fields, error));
  if (is_unsettled)
    return TALIK_OK;
  pass->discharges[step] = fields->flow->inflow;
  return step_store_write_seepage(pass->store, step, fields->water_pressure.nodal);
}

static void solve_part(void *context, int part) {
  IN_C_LOCALE;
  seepage_pass *pass = context;
  for (int step = part; step < step_store_count(pass->store) && pass->statuses[part] == TALIK_OK &&
                        !progress_is_interrupted(pass->options);
       step += PARTS) {
    arena *memory = arena_create(NULL);
    if (part == 0)
      progress_report(pass->options, "seepage, steps", step, NAN);
    pass->statuses[part] = arena_verdict(
        memory, memory ? solve_step(memory, pass, step, &pass->errors[part]) : TALIK_OUT_OF_MEMORY,
        &pass->errors[part]);
    arena_free(memory);
  }
}

talik_status step_seepage_solve(arena *memory, const step_store *store,
                                const talik_options *options, double **discharges,
                                talik_error *error) {
  seepage_pass pass = {.store = store, .options = options};
  arena *scratch;
  team *workers;
  NEW(memory, pass.discharges, step_store_count(store));
  for (int step = 0; step < step_store_count(store); step++)
    pass.discharges[step] = NAN;
  *discharges = pass.discharges;
  NEW_ARENA(memory, scratch);
  TRY(team_create(scratch, options->threads, options->vector_path, &workers));
  team_run(workers, solve_part, &pass);
  arena_free(scratch);
  for (int part = 0; part < PARTS; part++)
    if (pass.statuses[part] != TALIK_OK) {
      *error = pass.errors[part];
      return pass.statuses[part];
    }
  return TALIK_OK;
}
