#include "input/keys/read_earlier.h"

#include "base/calendar.h"
#include "input/formats/file.h"
#include "input/formats/result_mesh.h"
#include "input/formats/short_form.h"

const char *const state_names[STATE_PARTS] = {"temperature", "excess_pore_pressure",
                                              "thawed_before"};

bool names_earlier_result(const node *initial) {
  const node *name = short_form_of(initial) ? short_form_of(initial) : initial;
  return initial && (node_find(initial, "result") || text_ends_with(name->text, ".h5"));
}

static talik_status load_state(arena *memory, const char *path, const char *group,
                               season_plan *plan, double *day, const char **fingerprint,
                               talik_error *error) {
  talik_result *stored;
  mesh *grid;
  TRY(result_create(memory, &stored));
  TRY(result_load(stored, path, true, error));
  const double *moment = result_reals(stored, text_format(memory, "%s/calendar_day", group), 1, 1);
  if (!moment)
    return FAIL_INPUT(
        error,
        "%s holds no finished heat flow to start from. Run its case to the end with this version",
        path);
  *day = *moment;
  *fingerprint = talik_result_text(stored, "fingerprint");
  TRY(result_mesh(memory, stored,
                  talik_result_array(stored, "/input_mesh/coordinates") ? "/input_mesh" : "/mesh",
                  &grid, error));
  for (state_part part = 0; part < STATE_PARTS; part++) {
    const char *name = text_format(memory, "%s/%s", group, state_names[part]);
    const double *values = result_reals(stored, name, grid->node_count, 1);
    for (int n = 0; values && n < grid->node_count; n++)
      values = isfinite(values[n]) ? values : NULL;
    if (!values)
      return FAIL_INPUT(error, "%s: %s: the dataset does not fit the mesh. Run the case again",
                        path, name);
    TRY(field_on_nodes(memory, grid, values, &plan->earlier[part]));
  }
  return TALIK_OK;
}

void read_earlier(reader *in, node *initial, season_plan *plan) {
  static const char *const states[] = {"end", "start", NULL};
  if (initial->kind == NODE_SCALAR)
    short_form_open(in->memory, initial);
  short_form_expand(in->memory, initial, "|result|");
  node *file = read_key(in, initial, "result");
  const bool is_start = read_choice(in, read_key(in, initial, "state"), states, 0);
  const char *path = read_path(in, file), *fingerprint = NULL;
  double day = NAN;
  talik_error error;
  read_key(in, initial, "fingerprint");
  plan->start_kind = START_EARLIER;
  plan->start_place = node_place(in->memory, initial);
  if (!path || !reader_accept(in, file,
                              load_state(in->memory, path, is_start ? "/start" : "/state", plan,
                                         &day, &fingerprint, &error),
                              &error))
    return;
  file->text = text_valid(in->memory, path_absolute(in->memory, path));
  /* It stands for the file in this run's own fingerprint, so a sweep sees when that has changed. */
  if (!is_start && fingerprint)
    node_put(in->memory, initial, "fingerprint",
             node_create(in->memory, NODE_SCALAR, fingerprint, initial->from));
  if (fabs(plan->start - day) > 1)
    reader_warn(
        in, initial,
        "that state is of %s, but the run starts on %s. Leave out 'start' to carry on from it",
        calendar_text(in->memory, day), calendar_text(in->memory, plan->start));
  plan->start = isnan(plan->start) ? day : plan->start;
  reader_note(in, initial, "the ground as it was on %s", calendar_text(in->memory, day));
}
