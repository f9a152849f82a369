/* The values of a varied key, as typed after --vary. */
#pragma once

#include "base/text.h"

enum { MOST_POINTS = 100000 };

typedef struct {
  const char *key;
  int count;
  const char **values; /* as YAML */
} axis;

/* Up to the next comma. Commas within brackets or quotes belong to the value. */
size_t list_item_length(const char *text);

/* Items between commas, each a value or START:STOP:STEP. Repeats are dropped. */
talik_status axis_parse(arena *memory, const char *key, const char *text, axis *parsed,
                        talik_error *error);

/* A warning for "1,10,50 years", where the unit holds for the last value alone. Otherwise NULL. */
const char *axis_unit_doubt(arena *memory, const axis *parsed);

/* Reads `count` numbers between colons, such as "28:32 degF". Any unit must be the same for all;
 * it comes back with its leading space. */
bool range_parse(arena *memory, const char *text, int count, double *numbers, const char **unit);
