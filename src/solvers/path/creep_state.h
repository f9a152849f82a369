/* The creep strain at every Gauss point, and its formula over one step in time. */
#pragma once

#include "solvers/path/material_state.h"

typedef struct {
  double coefficient, stress_exponent, time_exponent, failure_strain;
} point_law;

/* What a point keeps between steps. */
typedef struct {
  point_law law, next_law; /* at the step's start and end */
  creep_step step, last_step;
  double strain[COMPONENTS];         /* committed */
  double last_increment[COMPONENTS]; /* of that strain */
  double expected[COMPONENTS];       /* this step's increment if the rate did not change */
  double carried[COMPONENTS];        /* the share of that which the formula takes as known */
  double stress[COMPONENTS];         /* committed */
  double elastic[COMPONENTS];        /* committed: the strain that is neither plastic nor creep */
  double locked[COMPONENTS];         /* the part of that which carries no stress in this step */
  double pore_pressure, next_pore_pressure;
  double equivalent; /* ∫ √(2/3) ‖dε‖ */
  double area;
  double failure_day; /* on which `equivalent` passed the failure strain, or INFINITY */
} creep_memory;

typedef struct {
  int count;
  creep_memory *points;
  material_state *material;
} creep_state;

/* From then on the material creeps, by nothing until a step is begun. */
talik_status creep_state_create(arena *memory, material_state *stresses, creep_state *state);

/* Sets the laws and the pore pressure for the end of the next step, from the model. */
talik_status creep_state_set_laws(creep_state *state, const site *ground, const model *body,
                                  talik_error *error);

/* The least exponent of time among the laws that were set. */
double creep_state_time_exponent(const creep_state *state);

/* Sets up the step between two days. Returns roughly the share by which it would relax the stresses
 * if nothing moved. */
double creep_state_begin(creep_state *state, double from, double to);

/* Of the last evaluation: the change of the creep rate over the step, over what the tolerance
 * allows. A change of strain within the tolerance of that share of the total is allowed as well. */
double creep_state_error(const creep_state *state, double tolerance, double share_of_total);

/* Commits the creep and the plastic strain of the last evaluation. */
void creep_state_commit(creep_state *state, double from, double to);

/* The day by which this share of the ground that has crept had passed its failure strain, or NaN.
 */
talik_status creep_state_failure_day(arena *scratch, const creep_state *state, double share,
                                     double *day);
