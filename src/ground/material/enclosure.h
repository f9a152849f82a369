/* Bounds on a quantity that hold at every point of a triangle, and arithmetic that keeps them.
 *
 * The quantity lies between two linear functions, given at the corners, and between two numbers.
 * For a smooth quantity the functions close in with the square of the triangle's size. Points at
 * which it has no value are left out, and all members are NaN if that leaves none. */
#pragma once

#include <math.h>
#include <stdbool.h>

typedef struct {
  double below[3], above[3];
  double low, high; /* may be infinite, and the functions with them */
} enclosure;

static inline enclosure enclosure_between(double low, double high) {
  return (enclosure){{low, low, low}, {high, high, high}, low, high};
}

static inline enclosure enclosure_constant(double value) {
  return enclosure_between(value, value);
}

static inline bool enclosure_is_empty(enclosure a) {
  return isnan(a.low);
}

enclosure enclosure_linear(const double corners[3]);

/* On the part of the triangle where the quantity lies in a range. */
enclosure enclosure_within(enclosure a, double low, double high);

/* Of a quantity that is the one or the other at each point. */
enclosure enclosure_hull(enclosure a, enclosure b);

enclosure enclosure_affine(enclosure a, double factor, double offset);
enclosure enclosure_sum(enclosure a, enclosure b);
enclosure enclosure_difference(enclosure a, enclosure b);
/* The linear bounds are exact where `b` is least. */
enclosure enclosure_product(enclosure a, enclosure b);
enclosure enclosure_quotient(enclosure a, enclosure b);
enclosure enclosure_power(enclosure a, double exponent);
enclosure enclosure_max(enclosure a, enclosure b);
enclosure enclosure_min(enclosure a, enclosure b);

/* A continuous function that is monotone, and convex or concave, from each break to the next. */
typedef struct {
  double (*at)(const void *context, double x);
  double (*next_break)(const void *context,
                       double x); /* above x, or infinite; NULL for x = 0 alone */
  const void *context;
  bool is_polygon; /* it is straight between the breaks */
} piecewise_curve;

enclosure enclosure_through(piecewise_curve function, enclosure a);
