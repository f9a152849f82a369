/* The functions of one argument that a formula may name. */
#pragma once

#include "ground/material/enclosure.h"

#include <stddef.h>

typedef enum {
  SHAPE_SMOOTH, /* monotone, and convex or concave, on each side of 0 */
  SHAPE_WAVE,
  SHAPE_TANGENT,
  /* These have kinks or jumps. */
  SHAPE_KINKED, /* straight on each side of 0 */
  SHAPE_STEP,   /* rises at 0 */
  SHAPE_STAIRS  /* rises half-way between the integers */
} function_shape;

typedef struct {
  const char *name;
  double (*at)(double x);
  function_shape shape;
  double from, to; /* where it has a value */
  double quarter;  /* of a turn, if it takes an angle; else 0 */
} named_function;

extern const named_function named_functions[];
extern const int named_function_count;

/* NULL if there is none. */
const named_function *function_named(const char *name, size_t length);

enclosure function_enclose(const named_function *function, enclosure argument);
