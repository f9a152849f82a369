/* A sweep's points: their values, their names and what has become of each. */
#pragma once

#include "command/study/values.h"
#include "input/formats/result.h"

#define SUMMARY_FILE "summary.csv"
#define COMMAND_FILE "command.txt"

typedef enum {
  POINT_MISSING, /* another shard's, and not there yet */
  POINT_COMPUTED,
  POINT_RENEWED, /* computed, in place of the result of another version or build */
  POINT_KEPT,    /* its result is there, from the same input */
  POINT_INVALID,
  POINT_FAILED
} point_state;

typedef struct {
  point_state state;
  const char *message;
  talik_result *result; /* without its arrays; NULL unless computed or kept */
  uint64_t stamp;       /* of its file, when that was read */
} sweep_point;

typedef struct sweep {
  arena *memory;
  talik_case *input;
  const char *folder;
  int axis_count, workers, shard, shard_count; /* shard: from 0 */
  axis *axes;
  void (*on_progress)(const struct sweep *study);
  /* Set by sweep_run. The last axis runs fastest. */
  int point_count, own_count, done_count;
  sweep_point *points;
  bool has_locks; /* the folder's file system has them */
} sweep;

/* Whether the point is this shard's. */
bool sweep_owns(const sweep *study, int point);
const char *sweep_value(const sweep *study, int point, int axis_index);
/* Such as "temperature=-2,materials.soil=beiyin-clay" */
const char *sweep_label(const sweep *study, int point);
const char *sweep_file_name(const sweep *study, int point);
const char *sweep_outcome(const sweep *study, int point);
