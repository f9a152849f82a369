/* Tasks in other processes, so that one that crashes or runs out of memory ends alone. */
#pragma once

#include "base/arena.h"

enum { LONGEST_NOTE = 16384 };

typedef struct {
  int code; /* the task's own, from 0 up; -1 if the process died */
  talik_error error;
  char note[LONGEST_NOTE]; /* whatever else the task has to say */
} worker_report;

typedef struct {
  void (*work)(void *context, int task, worker_report *report);         /* in the child */
  void (*finish)(void *context, int task, const worker_report *report); /* in the parent */
  void *context;
} worker_plan;

/* Runs the listed tasks, at most `workers` at a time. Children die with the parent. */
talik_status workers_run(arena *memory, const worker_plan *plan, const int *tasks, int count,
                         int workers, talik_error *error);
