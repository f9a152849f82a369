/* Work on many dates, each on one thread, on all the threads allowed. */
#pragma once

#include "fem/model.h"
#include "flow/seasons.h"

typedef struct {
  const char *stage; /* for the progress report */
  /* Called on several threads at once, each time with an arena of its own. */
  talik_status (*task)(arena *memory, void *context, int index, void **product, talik_error *error);
  /* Called for one product at a time. Returns the arena that is no longer needed. */
  arena *(*enter)(void *context, int index, void *product, arena *memory);
  void *context;
  int next, end; /* the indices that are still to do */
  int failed_at; /* after a failure, the least index that failed */
} date_pool;

/* Index 0 is taken even after an interrupt. */
talik_status date_pool_run(arena *memory, date_pool *pool, const talik_options *options,
                           talik_error *error);

/* The options of one task. */
talik_options date_options(const talik_options *options);

/* The ground as it is on a date, on the mesh of the heat flow. */
talik_status date_model(arena *memory, const snapshot *state, model **body, talik_error *error);
