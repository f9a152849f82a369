#include "command/study/sweep.h"

#include "analyses/run/case.h"
#include "base/code_hash.h"
#include "command/study/ledger.h"
#include "command/study/summary.h"
#include "command/study/sweep_folder.h"
#include "command/study/workers.h"
#include "input/formats/file.h"
#include "input/formats/lock.h"

#include <stdio.h>
#include <string.h>

typedef struct {
  sweep *study;
  ledger *book;              /* NULL unless there are other shards */
  const char *spared_inputs; /* the last list that was found safe */
  talik_status status;       /* the first failure of the sweep as a whole */
  talik_error *error;
} progress;

static const char *point_path(const sweep *study, int point) {
  return path_join(study->memory, study->folder, sweep_file_name(study, point));
}

static bool is_made_from(const talik_result *stored, const char *fingerprint) {
  return text_equal(talik_result_text(stored, "fingerprint"), fingerprint) &&
         !text_equal(talik_result_text(stored, "outcome"), "incomplete");
}

/* With its arrays, so that a damaged result is computed again. */
static point_state state_of_stored(const char *path, const talik_result *checked) {
  talik_result *stored;
  talik_error ignored;
  if (result_create(checked->memory, &stored) != TALIK_OK ||
      result_load(stored, path, true, &ignored) != TALIK_OK)
    return POINT_MISSING;
  if (is_made_from(stored, talik_result_text(checked, "fingerprint")))
    return POINT_KEPT;
  return text_equal(talik_result_text(stored, "code_hash"), code_hash) ? POINT_MISSING
                                                                       : POINT_RENEWED;
}

/* A worker's note is the fingerprint and then the inputs, one on each line. */
static talik_status write_note(const talik_result *result, worker_report *report) {
  if (snprintf(report->note, sizeof report->note, "%s\n%s",
               talik_result_text(result, "fingerprint"), text_of(&result->inputs)) < LONGEST_NOTE)
    return TALIK_OK;
  report->note[0] = '\0';
  return FAIL_INPUT(&report->error,
                    "the paths of the case's files pass the limit of %d characters in all. Move "
                    "them to a folder with a shorter path",
                    LONGEST_NOTE);
}

static void release_result(void *result) {
  talik_result_free(result);
}

static talik_status settle_point(const sweep *study, int point, worker_report *report) {
  const char *path = point_path(study, point);
  talik_error *error = &report->error;
  talik_result *result;
  point_state stored = POINT_MISSING;
  talik_case input = *study->input;
  input.memory = study->memory;
  input.root = node_copy(study->memory, input.root);
  if (!input.root)
    return TALIK_OUT_OF_MEMORY;
  for (int a = 0; a < study->axis_count; a++)
    TRY(talik_case_set(&input, study->axes[a].key, sweep_value(study, point, a), error));
  if (file_exists(path) || !sweep_owns(study, point)) {
    TRY(talik_check(&input, NULL, &result, error));
    stored = state_of_stored(path, result);
    report->code = stored == POINT_KEPT ? POINT_KEPT : POINT_MISSING;
    const talik_status noted = write_note(result, report);
    talik_result_free(result);
    if (noted != TALIK_OK || report->code == POINT_KEPT || !sweep_owns(study, point))
      return noted;
  }
  const talik_options options = {
      .threads = study->workers > study->own_count ? study->workers / study->own_count : 1,
      .output = path};
  TRY(talik_run(&input, &options, &result, error));
  TRY(arena_own(study->memory, release_result, result));
  report->code = stored == POINT_RENEWED ? POINT_RENEWED : POINT_COMPUTED;
  TRY(write_note(result, report));
  return talik_result_write(result, path, error);
}

static void work(void *context, int point, worker_report *report) {
  sweep own = *((const progress *)context)->study;
  own.memory = arena_create(NULL);
  const talik_status status = arena_verdict(
      own.memory, own.memory ? settle_point(&own, point, report) : TALIK_OUT_OF_MEMORY,
      &report->error);
  arena_free(own.memory);
  if (status != TALIK_OK)
    report->code = status == TALIK_BAD_INPUT ? POINT_INVALID : POINT_FAILED;
}

/* A row never comes from a file that another program has put in the point's place. */
static void take_result(sweep *study, int point, const char *fingerprint) {
  sweep_point *at = &study->points[point];
  const char *path = point_path(study, point);
  talik_error error = {"out of memory"};
  at->stamp = file_stamp(path);
  talik_status status = result_create(study->memory, &at->result);
  status = status ? status : result_load(at->result, path, false, &error);
  if (status == TALIK_OK && !is_made_from(at->result, fingerprint))
    status = FAIL_SYSTEM(&error,
                         "%s: another sweep or run has replaced this result. Give each its own "
                         "folder with -o, and run again",
                         path);
  if (status != TALIK_OK)
    *at = (sweep_point){POINT_FAILED, text_format(study->memory, "%s", error.message), NULL, 0};
}

static talik_status spare_inputs(progress *run, const char *inputs) {
  arena *memory = run->study->memory;
  if (text_equal(inputs, run->spared_inputs))
    return TALIK_OK;
  for (const char *line = inputs; *line; line += strcspn(line, "\n"), line += *line == '\n')
    TRY(sweep_spare_input(run->study, text_format(memory, "%.*s", (int)strcspn(line, "\n"), line),
                          run->error));
  run->spared_inputs = text_format(memory, "%s", inputs);
  return TALIK_OK;
}

static void finish(void *context, int point, const worker_report *report) {
  progress *run = context;
  sweep *study = run->study;
  sweep_point *at = &study->points[point];
  const char *break_in_note = strchr(report->note, '\n');
  const char *inputs = break_in_note ? break_in_note + 1 : NULL;
  at->state = report->code < 0 ? POINT_FAILED : (point_state)report->code;
  at->message = "";
  if (at->state == POINT_COMPUTED || at->state == POINT_RENEWED || at->state == POINT_KEPT) {
    take_result(study, point,
                text_format(study->memory, "%.*s", (int)strcspn(report->note, "\n"), report->note));
  } else {
    at->stamp = file_stamp(point_path(study, point));
    if (at->state != POINT_MISSING)
      at->message = text_format(study->memory, "%s", report->error.message);
  }
  if (run->status == TALIK_OK && inputs)
    run->status = spare_inputs(run, inputs);
  if (run->status == TALIK_OK && run->book && at->state != POINT_FAILED)
    run->status = ledger_add(run->book, point, at->state == POINT_INVALID ? NULL : inputs);
  study->done_count += sweep_owns(study, point);
  if (study->on_progress)
    study->on_progress(study);
}

static talik_status settle_points(progress *run, const int *points, int count) {
  const worker_plan plan = {work, finish, run};
  TRY(workers_run(run->study->memory, &plan, points, count, run->study->workers, run->error));
  return run->status;
}

static talik_status gather(progress *run) {
  sweep *study = run->study;
  int *unsettled, count;
  if (run->book) {
    TRY(ledger_gather(run->book, &unsettled, &count));
    TRY(settle_points(run, unsettled, count));
  }
  bool has_results = false;
  for (int point = 0; point < study->point_count; point++) {
    const sweep_point *at = &study->points[point];
    if (at->result && sweep_owns(study, point) && at->stamp != file_stamp(point_path(study, point)))
      take_result(study, point, talik_result_text(at->result, "fingerprint"));
    has_results |= at->result != NULL;
  }
  /* A sweep in which nothing ran must not replace the summary of one that did. */
  if (!has_results)
    return TALIK_OK;
  text_buffer csv = {.memory = study->memory};
  sweep_summary(study, &csv);
  return file_replace_text(study->memory, path_join(study->memory, study->folder, SUMMARY_FILE),
                           text_of(&csv), run->error);
}

static talik_status count_points(sweep *study, talik_error *error) {
  double count = 1;
  for (int a = 0; a < study->axis_count; a++) {
    count *= study->axes[a].count;
    for (int b = 0; b < a; b++)
      if (text_equal(study->axes[a].key, study->axes[b].key))
        return FAIL_INPUT(error, "--vary %s is given twice. Join its values with commas",
                          study->axes[a].key);
  }
  if (count > MOST_POINTS)
    return FAIL_INPUT(error, "the grid has %.4g points, past the limit of %d. Take larger steps",
                      count, MOST_POINTS);
  study->point_count = (int)count;
  return TALIK_OK;
}

talik_status sweep_run(sweep *study, talik_error *error) {
  TRY(count_points(study, error));
  NEW(study->memory, study->points, study->point_count);
  const char *yaml;
  TRY(document_emit(study->memory, study->input->root, &yaml));
  yaml = text_format(study->memory, "%s%s", code_hash, yaml);
  const uint64_t case_hash = text_hash(TEXT_HASH_START, yaml, strlen(yaml));
  progress run = {.study = study, .error = error};
  TRY(sweep_take_folder(study, case_hash, error));
  if (study->shard_count > 1)
    TRY(ledger_open(study, case_hash, &run.book, error));
  int *own = NULL;
  for (int point = study->shard; point < study->point_count; point += study->shard_count)
    APPEND(study->memory, own, study->own_count, point);
  TRY(settle_points(&run, own, study->own_count));
  /* Shards gather one at a time, so the last summary written has seen every finished point. */
  arena *turn;
  NEW_ARENA(study->memory, turn);
  TRY(folder_lock(turn, study->folder, &study->has_locks, error));
  const talik_status status = gather(&run);
  arena_free(turn);
  return status;
}
