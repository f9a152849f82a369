/* Numbers that carry their own unit. */
#pragma once

#include "base/quantity.h"

/* The unit that a plain number has. */
const char *quantity_unit(quantity kind);

/* The unit in which US practice prints the quantity. */
const char *quantity_imperial_unit(quantity kind);

/* An empty `unit` means the standard one. */
talik_status units_conversion(const char *unit, quantity kind, conversion *found,
                              talik_error *error);

/* Whether the closed table has the spelling, even as an ambiguous one. */
bool units_is_spelling(const char *unit, quantity kind);

/* Reads "20" or "20 MPa" into the standard unit. */
talik_status units_parse(const char *text, quantity kind, double *value, talik_error *error);

static inline double units_apply(conversion by, double given) {
  return by.scale * given + by.offset;
}
