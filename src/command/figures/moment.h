/* Which load or date a figure shows, in words. */
#pragma once

#include "command/figures/catalogue.h"

/* Adds the sentences that the note does not hold yet. */
void add_moment(const talik_result *result, const view *shown, text_buffer *note);
