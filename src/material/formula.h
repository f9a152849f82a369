/* Formulas that users type, evaluated by muparser. */
#pragma once

#include "base/arena.h"

typedef struct formula formula;

/* The formula reads `values[i]` under `names[i]` whenever it is evaluated. */
talik_status formula_compile(arena *memory, const char *text, int count, const char *const *names,
                             double *values, formula **compiled, talik_error *error);

bool formula_uses(const formula *expression, int variable);

/* NaN where the formula has no value. */
double formula_value(const formula *expression);

/* Where a unit starts in "2.5*(-T)^1.3 MPa": at a word that follows an operand with no operator
 * between. Gives the text's end if there is none. */
const char *formula_unit(const char *text);
