/* The datasets of a result as CSV, for a spreadsheet. */
#pragma once

#include "input/formats/result.h"

/* The names that can be exported, between commas. */
const char *export_names(arena *memory, const talik_result *result);

/* A field gets a row for each node or Gauss point, with its place. A group such as "path" gets a
 * column for each of its datasets. */
talik_status export_csv(const talik_result *result, const char *name, text_buffer *csv,
                        talik_error *error);
