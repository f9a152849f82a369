/* Formulas that users type, checked by muparser. They are evaluated here, since a proof needs
 * their bounds over a triangle, which muparser cannot give. */
#pragma once

#include "base/arena.h"
#include "ground/material/enclosure.h"

typedef struct formula formula;

/* With ** and printed signs, such as ≤ and ×, spelled as the functions below need them. */
const char *formula_plain(arena *memory, const char *text);

/* The functions below take the variables in the order of these names. */
talik_status formula_compile(arena *memory, const char *text, int count, const char *const *names,
                             const formula **compiled, talik_error *error);

bool formula_uses(const formula *typed, int variable);

/* Whether the text holds the name of this function or constant. */
bool formula_names(const formula *typed, const char *word);

/* NaN where the formula has no value, or where a part that it depends on has none. */
double formula_value(const formula *typed, const double *variables);

enclosure formula_enclose(const formula *typed, const enclosure *variables);

/* Gives up to `room` levels, which change sign where the formula may jump or kink, and their count.
 */
int formula_switches(const formula *typed, const double *variables, int room, double *levels);

typedef struct {
  bool is_taken;        /* by sin, cos or tan */
  const char *function; /* one whose argument looks like degrees, or NULL */
  double argument;
} formula_angle;

formula_angle formula_angle_at(const formula *typed, const double *variables);

/* Where a unit starts in "2.5*(-T)^1.3 MPa": at a word that follows an operand with no operator
 * between. Gives the text's end if there is none. */
const char *formula_unit(const char *text);
