/* Where in a file its table lies: below titles, metadata and a logger's lines, above any notice. */
#pragma once

#include "input/formats/csv_table.h"

/* Narrows all of a file's rows to those of its data, and reads their headings. */
talik_status csv_find_layout(arena *memory, csv_table *sheet, talik_error *error);
