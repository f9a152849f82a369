/* What a drawing's texts and the names of its layers seem to say. */
#pragma once

#include "input/formats/dxf.h"

typedef struct {
  const char *exaggerated; /* a text which says that levels have a scale of their own, or NULL */
  double exaggeration;     /* that it gives; NaN if it gives none */
  const char *feet, *metres, *water; /* a text that speaks of each, or NULL */
} drawing_remarks;

talik_status read_remarks(arena *memory, const dxf_content *content, drawing_remarks *remarks);

bool may_name_water(arena *memory, const char *name);

/* Whether `part` stands in `name` as whole words. Both are keys of layers. */
bool name_has_words(const char *name, const char *part);
