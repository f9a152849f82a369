/* A solution of steady seepage. */
#pragma once

#include "base/progress.h"
#include "ground/mesh/refine.h"

/* The pressures' effect on a proved factor is to be within this share of the accuracy. */
#define SEEPAGE_SHARE 0.5

/* Heights of water above this share of the model's height are worth a word. */
#define NOTABLE_WATER 0.02

typedef struct {
  double height;
  point at;
} water_height;

/* Flows are in m³/s for each metre of the section. */
typedef struct seepage_flow {
  const mesh *grid; /* that it was solved on */
  int *material_of; /* [element] */
  double *head;     /* [node] at or below the node's level in dry ground */
  double *stream;   /* [node] the stream function, from 0 */
  int water_line_count;
  point (*water_line)[2]; /* pieces of the free surface and of the ponds' surfaces */
  double inflow, outflow;
  double exit_gradient; /* the largest, square to the boundary; NaN if no water leaves */
  point exit_point;
  water_height wall_of_water; /* the deepest end of a pond that has open ground beside it */
  water_height uplift;        /* the largest under a sealed surface, less the pond on it */
  double estimated_error;     /* of the discharge, relative; NaN without refinement */
  double factor_error; /* its estimated effect on a proved factor, relative; NaN without a proof,
 and infinite if no finer flow could be found */
  bool is_dry;         /* frost keeps every head from the ground */
  int iterations;
  double seconds;
  double *pond_head; /* [node] of the pond on a sealed surface, or NaN */
  /* For further refinement: */
  const refinement *tree; /* whose last mesh is `grid`; NULL on the first mesh */
  interrupt_flag interrupt;
  double *errors;      /* [element] as shares of the power that the flow dissipates */
  double *head_errors; /* [element] in m, roughly */
  bool *hides_exit;    /* [element] it is too large for an exit face on it */
} seepage_flow;
