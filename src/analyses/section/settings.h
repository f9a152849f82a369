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

/* What a slide must be, to count. */
typedef struct {
  double depth;      /* at least; 0 for any */
  double from, to;   /* of its centre; equal for anywhere */
  const char *place; /* in the input; NULL for a slide that was not asked for */
} slide_restriction;

static inline bool is_restricted(slide_restriction wanted) {
  return wanted.depth > 0 || wanted.from < wanted.to;
}

typedef struct {
  stability_kind kind;
  search_settings search;
  stepping_settings stepping;
  double accuracy; /* of the factor, relative, that refinement aims at; 0 to keep the mesh */
  bool proves;     /* the bounds are reported as a proof */
  bool estimates;  /* by refining the Q8 mesh, and not from the bounds; with `proves`, see floored.h
                    */
  int max_elements;
  double far_from_critical; /* as in a collapse_search */
  slide_restriction restriction;
  bool adds_deeper; /* a slide that matters, beside one that is trivial */
} stability_settings;
