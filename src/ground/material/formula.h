/* Formulas that users type, evaluated by muparser. */
#pragma once

#include "base/arena.h"

typedef struct formula formula;

/* With ** and printed signs, such as ≤ and ×, spelled as the functions below need them. */
const char *formula_plain(arena *memory, const char *text);

/* The formula reads `values[i]` under `names[i]` whenever it is evaluated. */
talik_status formula_compile(arena *memory, const char *text, int count, const char *const *names,
                             double *values, formula **compiled, talik_error *error);

bool formula_uses(const formula *expression, int variable);

/* Whether the text holds the name of this function or constant. */
bool formula_names(const formula *expression, const char *word);

/* NaN where the formula has no value, or where a part that it depends on has none. */
double formula_value(formula *expression);

typedef struct {
  bool is_taken;        /* by sin, cos or tan */
  const char *function; /* one whose argument looks like degrees, or NULL */
  double argument;
} formula_angle;

/* Of the last evaluation. */
formula_angle formula_last_angle(const formula *expression);

/* Where a unit starts in "2.5*(-T)^1.3 MPa": at a word that follows an operand with no operator
 * between. Gives the text's end if there is none. */
const char *formula_unit(const char *text);
