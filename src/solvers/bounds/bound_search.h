/* One bound on one mesh: its cone program, solved until its field passes the check. */
#pragma once

#include "solvers/bounds/bound.h"

typedef struct {
  arena *memory; /* holds the field */
  factor_kind kind;
  bound field;    /* its mesh and its cells are given */
  bool has_field; /* checked or not */
  double value;   /* as the program found it */
  factor_bracket bracket;
  /* Of a lower bound: the work of its own mechanism, as in lower_program_work. */
  double *work, *corner_work;
  bool has_bare_load; /* a load stands where the soil has no strength at all */
} bound_trial;

/* `like` gives the workers, the options and the counters. */
talik_status search_lower(arena *scratch, const plastic_body *like, search_settings search,
                          bound_trial *trial);

/* The field is made to pass the check only if its factor lies below `worth`, and is then solved to
 * `close_tolerance`. Its sides that slip must be set. */
talik_status search_upper(arena *scratch, const plastic_body *like, search_settings search,
                          double worth, double close_tolerance, bound_trial *trial);
