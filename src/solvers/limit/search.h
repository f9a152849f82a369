/* Closing a bracket on a factor, by one cone program whose objective rises with it. */
#pragma once

#include "solvers/limit/program.h"

/* A footing on frictional ground fails at about this multiple of the cohesion. */
#define BEARING_NUMBER 30.0

typedef enum {
  OUTCOME_COLLAPSE,
  OUTCOME_SETTLEMENT,
  OUTCOME_UNBOUNDED,
  OUTCOME_UNSTABLE,
  OUTCOME_UNDECIDED
} outcome;

/* A factor is known only as far as a bracket holds it. */
typedef struct {
  outcome verdict;
  cone_exit exit; /* why the last cone program stopped */
  double lower, upper;
  double value;      /* NaN unless the verdict is collapse or unstable */
  double proven;     /* what the certificate has accepted, or NaN */
  bool is_locked;    /* pressures far above the load's hold it up: the elements lock */
  double *mechanism; /* a vector of rows, up to scale; NULL if none was found */
  /* Of a limit load: the ends of the interval of load factors that are carried. The least is
   * INFINITY if none is. */
  double least_load, greatest_load;
} factor_bracket;

/* Asks a search to go on, once its bracket is closed, until one end's field passes a check. */
typedef struct {
  bool is_kinematic; /* the field is the mechanism, at the upper end; else the stresses */
  double worth;      /* an upper end above this is not worth the check */
  double tolerance;  /* on the bracket, while its upper end may yet be worth the check */
  /* Copies the field. The stresses are the blocks times the scale. */
  void (*take)(void *context, const cone_solver *solver, double scale);
  /* The factor that the field last taken proves, or NaN. */
  double (*check)(void *context, double claimed);
  void *context;
} certificate;

typedef struct {
  double tolerance; /* on the bracket's width, relative */
  int max_iterations;
  double guess; /* of the factor, such as a coarser mesh's; 0 or NaN if there is none */
  const certificate *certificate; /* may be NULL */
  bool is_firm;                   /* as in a cone_program */
  double floor; /* a factor of safety below this is only wanted roughly, where it is hard to find */
  bool tries_floor;   /* first, since the factor is likely to be below it */
  bool ends_at_floor; /* if it is, and any certificate accepts the mechanism */
} search_settings;

typedef struct {
  const char *stage; /* for the progress report */
  cone_program program;
  body_strength strength;
  double (*factor_at)(double objective, double unit);
  double unit;  /* the factor's natural size */
  double small; /* below this size, the tolerance is no longer relative */
  /* It is enough to learn that the factor is above the one, or below the other. */
  double enough_above, enough_below;
  bool is_trial; /* it asks whether the load 1 is carried at the strength's reduction */
} factor_search;

/* The plan's body must be prepared.
 * The verdict is collapse if the bracket has closed, unbounded or unstable if it lies beyond what
 * is enough, unstable too if the program is infeasible, and else undecided. */
talik_status search_factor(arena *memory, factor_search *plan, const search_settings *settings,
                           factor_bracket *found);
