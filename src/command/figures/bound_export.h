/* A proof's stresses or mechanism as CSV. */
#pragma once

#include "command/figures/bound_field.h"

/* The field's values, and not its coefficients, on an even net of points in each triangle. The net
 * has as many points as the field has coefficients, so nothing is lost. */
talik_status export_bound(const talik_result *result, bound_field_kind kind, text_buffer *csv,
                          talik_error *error);
