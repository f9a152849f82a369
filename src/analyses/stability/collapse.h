/* The collapse of a Q8 model, on its own mesh or on a sequence of finer ones. */
#pragma once

#include "ground/mesh/refine.h"
#include "solvers/bounds/proof.h"

typedef struct {
  double elements, factor, estimated_error;
} refinement_step;

typedef struct {
  const model *body; /* on the last mesh */
  factor_bracket factor;
  double (*mechanism)[2]; /* [node] scaled so that the fastest node moves by 1; may be NULL */
  double *shear;          /* [point] the mechanism's largest shear strain rate */
  int refinement_count;
  refinement_step *refinements;
  double estimated_error; /* NaN if there is no estimate */
  solver_counters counters;
  double mesh_factor; /* the last mesh's own, which a proof may overrule */
  proof bounds;
  double floor; /* a proved lower bound that an estimate is held to; NaN if there is none */
  bool borrows_mechanism; /* from the upper bound */
  /* With constant loads: bounds on the factor of safety at a load factor of 1. */
  double stated_safety[BOUND_SIDES];
  bool stated_is_doubtful;
} limit_state;

typedef struct {
  arena *memory;      /* for what is found */
  arena *scratch;     /* for the rest */
  const site *ground; /* needed only to lay it on refined meshes */
  factor_kind kind;
  search_settings search;
  int max_elements;
  /* Above 0 for one of many dates: two meshes then give an estimate if they have a thin row along
   * the slide's base, or a factor above this one. */
  double far_from_critical;
  team *workers;
  const talik_options *options;
  talik_error *error;
  limit_state *found;
  /* Of the present mesh: */
  arena *mesh_scratch;
  problem task;
  refinement *tree;
  bool is_lined;
} collapse_search;

/* Sets `task` for the present mesh, unless that is done. */
talik_status collapse_prepare(collapse_search *run);

/* Whether the factor is a limit load beside loads that are held constant. */
talik_status collapse_has_constant_load(collapse_search *run, bool *has);

/* Finds the factor and the mechanism on the present mesh. */
talik_status collapse_solve(collapse_search *run);

/* The same with a wide bracket, for a mesh that only shows how to go on. */
talik_status collapse_solve_roughly(collapse_search *run);

/* Scales the mechanism that has been put in `found`, and finds its shear. */
talik_status collapse_adopt_mechanism(const collapse_search *run);

/* Goes on to a mesh with the marked elements split, unless that one would be too large. */
talik_status collapse_refine(collapse_search *run, const bool *marked, bool *refined);

/* Goes on to a mesh with a thin row along the stronger ground, if the shear follows such ground and
 * the mesh has no row yet. */
talik_status collapse_line(collapse_search *run, const double *shear, double accuracy, bool *lined);

/* Adds the present mesh and its factor to the refinements. */
talik_status collapse_record_step(collapse_search *run);

/* Whether one value lies within the accuracy of both the floor and the present mesh's factor. */
bool collapse_is_near_floor(const collapse_search *run, double accuracy);

/* Solves and refines until the factor's estimated relative error is within the accuracy, or the
 * factor is near its floor. */
talik_status collapse_converge(collapse_search *run, double accuracy);
