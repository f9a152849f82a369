/* Steps on a mesh that suits the creep can pass over a thin slide, so a
 * strength reduction, with its own refinement, looks for collapse first. */
#include "analyses/creep/creep_solve.h"
#include "analyses/creep/creep_result.h"
#include "analyses/stability/solution.h"
#include "base/calendar.h"
#include "base/root.h"
#include "solvers/fem/laying.h"
#include "solvers/limit/adaptivity.h"
#include "solvers/water/seepage.h"

/* No mesh that has been refined to `rough_accuracy` overrates ground by `clearly_safe`. */
static const double rough_accuracy = 0.05, clearly_safe = 1.15;

/* Steps find no equilibrium a little before the limit. A stall below this factor is collapse. */
static const double stalling_factor = 1.03;

/* The day of collapse is closed in on until the factor is this near 1, or for so many trials. */
static const double near_collapse = 5e-3;
enum { MOST_TRIALS = 4, MOST_MESHES = 6 };

/* A skin that has only just thawed would take far more elements, and does not slide yet. */
enum { MOST_SEARCH_ELEMENTS = 6000 };

/* An error counts against the monitor point's movement, or this share of the largest. */
static const double least_share = 0.1;

typedef struct {
  job *run;
  const creep_plan *plan;
  const season_record *record; /* NULL if the ground does not change */
} ground_in_time;

static talik_status fields_on(const ground_in_time *ground, arena *memory, double day,
                              const site_fields **fields, talik_error *error) {
  const season_record *record = ground->record;
  const mesh *grid = ground->run->grid;
  site_fields *dated;
  double *temperature;
  *fields = ground->plan->slope.body.fields;
  if (!record)
    return TALIK_OK;
  const snapshot *after = record->snapshots;
  while (after < record->snapshots + record->snapshot_count - 1 && after->day < day)
    after++;
  const snapshot *before = after - (after > record->snapshots);
  const double share =
      after == before ? 1 : fmin(1, (day - before->day) / (after->day - before->day));
  NEW(memory, dated, 1);
  NEW(memory, temperature, grid->node_count);
  for (int n = 0; n < grid->node_count; n++)
    temperature[n] = (1 - share) * before->temperature[n] + share * after->temperature[n];
  *fields = dated;
  double *excess = NULL;
  if (after->excess_pressure)
    NEW(memory, excess, grid->node_count);
  for (int n = 0; excess && n < grid->node_count; n++)
    excess[n] = (1 - share) * before->excess_pressure[n] + share * after->excess_pressure[n];
  TRY(site_fields_on_nodes(memory, grid, temperature, excess, dated));
  return seepage_add_field(memory, &ground->plan->slope.ground, grid, (seepage_settings){0}, dated,
                           error);
}

static talik_status with_date(const ground_in_time *ground, double day, talik_status status,
                              talik_error *error) {
  arena *memory = ground->run->memory;
  if (status != TALIK_BAD_INPUT || !ground->record)
    return status;
  return error_place(
      status, error,
      text_format(memory, "on %s", calendar_text(memory, ground->plan->slope.seasons.start + day)));
}

static talik_status lay_on(const void *context, arena *memory, const mesh *grid, double day,
                           model *body, talik_error *error) {
  const ground_in_time *ground = context;
  const site_fields *fields;
  TRY(fields_on(ground, memory, day, &fields, error));
  return with_date(ground, day,
                   model_build(memory, &ground->plan->slope.ground, fields, grid, body, error),
                   error);
}

/* Infinite if nothing brings the ground down, and NaN if that is undecided. */
static talik_status factor_on(const ground_in_time *ground, const mesh *grid, double day,
                              double accuracy, double *factor, talik_error *error) {
  arena *memory;
  model body;
  stability_answer answer;
  stability_settings settings = ground->plan->slope.settings;
  settings.accuracy = accuracy;
  settings.max_elements = (int)fmin(settings.max_elements, MOST_SEARCH_ELEMENTS);
  NEW_ARENA(ground->run->memory, memory);
  TRY(lay_on(ground, memory, grid, day, &body, error));
  TRY(with_date(ground, day,
                stability_factor(memory, &ground->plan->slope.ground, &body, settings,
                                 ground->run->options, &answer, error),
                error));
  *factor = answer.verdict == OUTCOME_UNBOUNDED ? INFINITY : answer.limit.factor.value;
  arena_free(memory);
  return TALIK_OK;
}

static talik_status safety_on(const ground_in_time *ground, double day, double *factor,
                              talik_error *error) {
  const double accuracy = ground->plan->slope.settings.accuracy;
  const double rough = accuracy > 0 ? fmax(accuracy, rough_accuracy) : 0;
  TRY(factor_on(ground, ground->run->grid, day, rough, factor, error));
  if (rough > accuracy && *factor >= 1 && *factor < clearly_safe)
    TRY(factor_on(ground, ground->run->grid, day, accuracy, factor, error));
  return TALIK_OK;
}

typedef enum { DANGER_THAW, DANGER_PRESSURE, DANGERS } danger;

/* The second figure decides between equal firsts. */
static void measure_danger(const ground_in_time *ground, const snapshot *taken, danger kind,
                           double size[2]) {
  const site *laid = &ground->plan->slope.ground;
  double melting = INFINITY;
  size[0] = kind == DANGER_PRESSURE ? fmax(0, taken->front_pressure) : 0;
  size[1] = 0;
  for (int m = 0; m < laid->material_count; m++)
    melting = fmin(melting, laid->materials[m].laws.freezing_point);
  for (int n = 0; kind == DANGER_THAW && n < ground->run->grid->node_count; n++) {
    size[0] += taken->temperature[n] >= melting;
    size[1] += taken->temperature[n];
  }
}

/* The samples at which the danger is greater than ever before. */
static talik_status find_records(const ground_in_time *ground, danger kind, int **samples,
                                 int *count) {
  double most[2] = {-1, 0}, size[2];
  for (int i = 0; i < ground->record->snapshot_count; i++) {
    measure_danger(ground, &ground->record->snapshots[i], kind, size);
    if (size[0] < most[0] || (size[0] == most[0] && size[1] <= most[1]))
      continue;
    COPY(most, size, 2);
    APPEND(ground->run->memory, *samples, *count, i);
  }
  return TALIK_OK;
}

/* Positive where the ground falls. An undecided factor counts as standing, and the steps decide. */
static root_trial overload_of(double at, double factor) {
  return (root_trial){at, isnan(factor) ? -1 : 1 / factor - 1};
}

static talik_status try_day(const ground_in_time *ground, double at, double day,
                            root_bracket *bracket, talik_error *error) {
  double factor;
  TRY(safety_on(ground, day, &factor, error));
  root_narrow(bracket, overload_of(at, factor));
  return TALIK_OK;
}

/* The ground falls, with this factor, at the last of the records. The first at which it does is
 * found, and then the day since the sample before that. */
static talik_status find_collapse_day(const ground_in_time *ground, const int *samples, int count,
                                      double factor, double *collapse_day, talik_error *error) {
  const snapshot *taken = ground->record->snapshots;
  root_bracket records = {.not_positive = {-1, -1}, .positive = overload_of(count - 1, factor)};
  while (records.positive.at - records.not_positive.at > 1) {
    const double next = floor((records.not_positive.at + records.positive.at) / 2);
    TRY(try_day(ground, next, taken[samples[(int)next]].day, &records, error));
  }
  const int first = samples[(int)records.positive.at];
  *collapse_day = taken[first].day;
  if (first == 0)
    return TALIK_OK;
  root_bracket days = {.not_positive = {taken[first - 1].day, records.not_positive.value},
                       .positive = {taken[first].day, records.positive.value}};
  for (int i = 0; i < MOST_TRIALS &&
                  (i == 0 || fmin(days.positive.value, -days.not_positive.value) > near_collapse);
       i++) {
    const double day = root_next(&days);
    TRY(try_day(ground, day, day, &days, error));
  }
  *collapse_day = isfinite(days.positive.value) ? root_secant(days.positive, days.not_positive)
                                                : days.positive.at;
  return TALIK_OK;
}

static talik_status look_for_collapse(const ground_in_time *ground, creep_answer *answer,
                                      talik_error *error) {
  const season_record *record = ground->record;
  if (!record) {
    TRY(safety_on(ground, 0, &answer->factor, error));
    answer->collapse_day = answer->factor < 1 ? 0 : NAN;
    return TALIK_OK;
  }
  for (danger kind = 0; kind < (record->last.excess_pressure ? DANGERS : DANGER_PRESSURE); kind++) {
    int *samples = NULL, count = 0;
    double factor, collapse_day = NAN;
    TRY(find_records(ground, kind, &samples, &count));
    while (count > 0 && record->snapshots[samples[count - 1]].day > answer->collapse_day)
      count--;
    if (count == 0)
      continue;
    const double day = record->snapshots[samples[count - 1]].day;
    TRY(safety_on(ground, day, &factor, error));
    if (factor < 1)
      TRY(find_collapse_day(ground, samples, count, factor, &collapse_day, error));
    answer->weakest_day = factor >= answer->factor ? answer->weakest_day : day;
    answer->factor = fmin(answer->factor, factor);
    answer->collapse_day = fmin(answer->collapse_day, collapse_day);
  }
  return TALIK_OK;
}

static talik_status follow_on(const ground_in_time *ground, const mesh *grid, creep_answer *answer,
                              talik_error *error) {
  job *run = ground->run;
  const creep_plan *plan = ground->plan;
  creep_settings steps = plan->steps;
  changing_ground changes = {lay_on, ground,
                             .cycle = plan->slope.seasons.is_seasonal ? DAYS_PER_YEAR : 0};
  double *stops = NULL;
  for (int i = 0; ground->record && i < ground->record->snapshot_count; i++)
    APPEND(run->memory, stops, changes.stop_count, ground->record->snapshots[i].day);
  changes.stops = stops;
  steps.changes = ground->record ? &changes : NULL;
  steps.duration = fmin(steps.duration, answer->collapse_day);
  TRY(lay_on(ground, run->memory, grid, 0, &answer->body, error));
  if (steps.duration > 0)
    TRY(creep_follow(run->memory, &plan->slope.ground, &answer->body, &steps, run->options,
                     &answer->history, error));
  const creep_history *history = &answer->history;
  return ground->record && history->length > 0
             ? lay_on(ground, run->memory, grid, history->path[history->length - 1].day,
                      &answer->body, error)
             : TALIK_OK;
}

static talik_status note_mesh(job *run, creep_answer *answer) {
  const creep_history *history = &answer->history;
  const creep_record *last = &history->path[history->length - 1];
  double(*field)[2] = history->kept[history->kept_count - 1].moved, largest = 0;
  const double moved = hypot(last->moved[0], last->moved[1]);
  for (int n = 0; n < answer->body.grid->node_count; n++)
    largest = fmax(largest, hypot(field[n][0], field[n][1]));
  if (answer->refinement_count > 0)
    answer->mesh_error = fabs(moved - answer->refinements[answer->refinement_count - 1].factor) /
                         fmax(moved, least_share * largest);
  APPEND(run->memory, answer->refinements, answer->refinement_count,
         (refinement_step){answer->body.grid->element_count, moved, answer->mesh_error});
  return TALIK_OK;
}

static bool has_crept(const creep_answer *answer) {
  for (int i = 0; i < model_point_count(&answer->body); i++)
    if (answer->history.equivalent_creep_strain[i] > 0)
      return true;
  return false;
}

/* Refines where the creep strain is least resolved, until the movement settles. */
static talik_status converge(const ground_in_time *ground, creep_answer *answer,
                             talik_error *error) {
  job *run = ground->run;
  const creep_plan *plan = ground->plan;
  refinement *tree = NULL;
  TRY(follow_on(ground, run->grid, answer, error));
  while (plan->accuracy > 0 && answer->history.end == CREEP_COMPLETE &&
         isnan(answer->collapse_day) && has_crept(answer)) {
    bool *marked = NULL;
    mesh *finer;
    double size;
    TRY(note_mesh(run, answer));
    TRY(mark_by_mechanism(run->memory, &answer->body, answer->history.equivalent_creep_strain,
                          &marked, &size));
    if (!marked || answer->mesh_error <= plan->accuracy || answer->refinement_count == MOST_MESHES)
      break;
    if (!tree)
      TRY(refinement_create(run->memory, run->grid, &tree));
    TRY(refinement_split(tree, run->memory, marked, &finer, error));
    if (finer->element_count > plan->slope.settings.max_elements ||
        finer->element_count <= answer->body.grid->element_count)
      break;
    TRY(follow_on(ground, finer, answer, error));
  }
  return TALIK_OK;
}

/* Steps that stall are no proof of collapse: the limit on their own mesh decides. */
static talik_status judge_stall(const ground_in_time *ground, creep_answer *answer,
                                talik_error *error) {
  const creep_history *history = &answer->history;
  const double day = history->length ? history->path[history->length - 1].day : 0;
  /* Strength may fall at once as a point thaws, so the day just after counts. */
  const double after = day * (1 + STALL_SHARE);
  double factor;
  TRY(factor_on(ground, answer->body.grid, after, 0, &factor, error));
  if (factor < stalling_factor)
    answer->collapse_day = day;
  return TALIK_OK;
}

talik_status slope_solve_creep(job *run, const creep_plan *plan, const season_record *record,
                               talik_error *error) {
  const double start = seconds_now();
  const ground_in_time ground = {run, plan, record};
  creep_answer *answer; /* the result points into it */
  NEW(run->memory, answer, 1);
  *answer = (creep_answer){.history = {.end = CREEP_STALLED, .failure_day = NAN},
                           .factor = NAN,
                           .collapse_day = NAN,
                           .mesh_error = NAN};
  TRY(look_for_collapse(&ground, answer, error));
  TRY(converge(&ground, answer, error));
  if (answer->history.end == CREEP_STALLED && answer->collapse_day != 0)
    TRY(judge_stall(&ground, answer, error));
  answer->seconds = seconds_now() - start;
  return slope_record_creep(run, plan, answer);
}
