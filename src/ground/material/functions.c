#include "ground/material/functions.h"

#include "base/angles.h"
#include "base/error.h"

#include <string.h>

static double sign_of(double value) {
  return isnan(value) ? value : (value > 0) - (value < 0);
}

static double nearest_integer(double value) {
  return floor(value + 0.5);
}

static double sind(double angle) {
  return remainder(angle, 180) == 0 ? 0 : sin(angle * RADIANS_PER_DEGREE);
}

static double cosd(double angle) {
  return sind(90 - angle);
}

static double tand(double angle) {
  return sind(angle) / cosd(angle);
}

static double asind(double ratio) {
  return asin(ratio) / RADIANS_PER_DEGREE;
}

static double acosd(double ratio) {
  return acos(ratio) / RADIANS_PER_DEGREE;
}

static double atand(double ratio) {
  return atan(ratio) / RADIANS_PER_DEGREE;
}

#define EVERYWHERE -INFINITY, INFINITY

const named_function named_functions[] = {
    {"sin", sin, SHAPE_WAVE, EVERYWHERE, M_PI / 2},
    {"cos", cos, SHAPE_WAVE, EVERYWHERE, M_PI / 2},
    {"tan", tan, SHAPE_TANGENT, EVERYWHERE, M_PI / 2},
    {"sind", sind, SHAPE_WAVE, EVERYWHERE, 90},
    {"cosd", cosd, SHAPE_WAVE, EVERYWHERE, 90},
    {"tand", tand, SHAPE_TANGENT, EVERYWHERE, 90},
    {"asin", asin, SHAPE_SMOOTH, -1, 1, 0},
    {"acos", acos, SHAPE_SMOOTH, -1, 1, 0},
    {"atan", atan, SHAPE_SMOOTH, EVERYWHERE, 0},
    {"asind", asind, SHAPE_SMOOTH, -1, 1, 0},
    {"acosd", acosd, SHAPE_SMOOTH, -1, 1, 0},
    {"atand", atand, SHAPE_SMOOTH, EVERYWHERE, 0},
    {"sinh", sinh, SHAPE_SMOOTH, EVERYWHERE, 0},
    {"cosh", cosh, SHAPE_SMOOTH, EVERYWHERE, 0},
    {"tanh", tanh, SHAPE_SMOOTH, EVERYWHERE, 0},
    {"asinh", asinh, SHAPE_SMOOTH, EVERYWHERE, 0},
    {"acosh", acosh, SHAPE_SMOOTH, 1, INFINITY, 0},
    {"atanh", atanh, SHAPE_SMOOTH, -1, 1, 0},
    {"exp", exp, SHAPE_SMOOTH, EVERYWHERE, 0},
    {"ln", log, SHAPE_SMOOTH, 0, INFINITY, 0},
    {"log", log, SHAPE_SMOOTH, 0, INFINITY, 0},
    {"log2", log2, SHAPE_SMOOTH, 0, INFINITY, 0},
    {"log10", log10, SHAPE_SMOOTH, 0, INFINITY, 0},
    {"sqrt", sqrt, SHAPE_SMOOTH, 0, INFINITY, 0},
    {"abs", fabs, SHAPE_KINKED, EVERYWHERE, 0},
    {"sign", sign_of, SHAPE_STEP, EVERYWHERE, 0},
    {"rint", nearest_integer, SHAPE_STAIRS, EVERYWHERE, 0},
};

const int named_function_count = COUNT_OF(named_functions);

const named_function *function_named(const char *name, size_t length) {
  for (const named_function *at = named_functions; at < named_functions + named_function_count;
       at++)
    if (strlen(at->name) == length && strncmp(at->name, name, length) == 0)
      return at;
  return NULL;
}

static double value_at(const void *function, double x) {
  return ((const named_function *)function)->at(x);
}

static double next_quarter(const void *function, double x) {
  const double quarter = ((const named_function *)function)->quarter, turns = floor(x / quarter);
  return quarter * (turns + (quarter * (turns + 1) > x ? 1 : 2));
}

enclosure function_enclose(const named_function *function, enclosure argument) {
  const enclosure x = enclosure_within(argument, function->from, function->to);
  const double quarter = function->quarter;
  if (enclosure_is_empty(x))
    return x;
  if (function->shape == SHAPE_STEP || function->shape == SHAPE_STAIRS)
    return enclosure_between(function->at(x.low), function->at(x.high));
  if (function->shape == SHAPE_WAVE && !(x.high - x.low < 4 * quarter))
    return enclosure_between(-1, 1);
  if (function->shape == SHAPE_TANGENT &&
      nearest_integer(x.low / quarter / 2) != nearest_integer(x.high / quarter / 2))
    return enclosure_between(-INFINITY, INFINITY);
  return enclosure_through((piecewise_curve){value_at, quarter > 0 ? next_quarter : NULL, function,
                                             function->shape == SHAPE_KINKED},
                           x);
}
