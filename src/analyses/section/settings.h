/* How a factor is sought. */
#pragma once

#include "solvers/limit/factor.h"
#include "solvers/path/stepping.h"

typedef enum {
  STABILITY_LIMIT_LOAD,
  STABILITY_STEPPING,
  STABILITY_STRENGTH_REDUCTION,
  STABILITY_LIMIT_REACTION
} stability_kind;

typedef struct {
  stability_kind kind;
  search_settings search;
  stepping_settings stepping;
  double accuracy; /* of the factor, relative, that refinement aims at; 0 to keep the mesh */
  bool proves;     /* by strict bounds, where there is an accuracy */
  bool has_floor;  /* without a whole proof: see floored.h */
  int max_elements;
  double far_from_critical; /* as in a collapse_search */
} stability_settings;
