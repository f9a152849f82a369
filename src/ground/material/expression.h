/* A formula as a list of operations, each on the results of earlier ones. It holds no state, so any
 * number of threads may evaluate it. */
#pragma once

#include "ground/material/functions.h"

typedef enum {
  OP_NUMBER,
  OP_VARIABLE,
  OP_FUNCTION,
  OP_ADD,
  OP_SUBTRACT,
  OP_MULTIPLY,
  OP_DIVIDE,
  OP_POWER,
  OP_ATAN2,
  OP_MIN,
  OP_MAX,
  OP_AT_MOST,
  OP_AT_LEAST,
  OP_EQUAL,
  OP_UNEQUAL,
  OP_BELOW,
  OP_ABOVE,
  OP_AND,
  OP_OR,
  OP_CHOOSE
} operation_kind;

typedef struct {
  operation_kind kind;
  int operands[3]; /* earlier operations; for a variable, the first is its index */
  double number;
  const named_function *function;
} operation;

typedef struct {
  int count; /* the last gives the value */
  operation *operations;
} expression;

/* Fills the result of each operation, and returns the last. A NaN is never hidden, except where a
 * false term settles an "and", a true one an "or", or a condition passes it by. */
double expression_evaluate(const expression *steps, const double *variables, double *results);

enclosure expression_enclose(const expression *steps, const enclosure *variables);

/* Whether an operation can give the formula a jump or a kink. If so, `level` changes sign there. */
bool operation_switches(const operation *step, const double *results, double *level);
