/* Keys and units as a reader would write them. */
#pragma once

#include "io/result.h"

const char *words_of_key(arena *memory, const char *key, bool is_capital);

/* The unit of a result's key or of a dotted key of a case; empty if it has none or is not known. */
const char *unit_of_key(const char *key);

/* "Label (unit)", or the label alone for a pure number. */
const char *label_with_unit(arena *memory, const char *label, const char *unit);

/* The case's title, or else the file's name. */
const char *result_title(const talik_result *result);
/* The first line of the summary. */
const char *result_answer(arena *memory, const talik_result *result);

/* The items between commas. */
talik_status split_list(arena *memory, const char *text, const char ***items, int *count);
