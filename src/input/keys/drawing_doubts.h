/* What may be wrong with a drawing that could be read: its scale, and what it leaves unused. */
#pragma once

#include "input/keys/drawing.h"
#include "input/keys/drawing_words.h"

/* The unit that the drawing names, if it can be trusted. */
talik_status drawing_own_unit(const drawing *from, const drawing_remarks *remarks,
                              const char **unit, talik_error *error);

/* `given` is NaN if the case gives no vertical exaggeration. */
void warn_of_exaggeration(const drawing *from, const drawing_remarks *remarks, double given);

/* Lists the layers that are not used, and warns of those that may matter. `used` names the others.
 */
void tell_of_unused_layers(const drawing *from, const drawing_remarks *remarks, const node *root,
                           const char *used, bool gives_water);
