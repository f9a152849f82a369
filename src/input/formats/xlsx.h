/* Excel's workbooks. */
#pragma once

#include "input/formats/csv_table.h"

/* Whether the bytes start as a workbook of any age does. */
bool is_workbook(const char *bytes, size_t length);

/* The rows of the sheet that has this name or number. If `wanted` is NULL, only one sheet may hold
 * numbers, and the text of the others goes to the remarks. */
talik_status xlsx_parse(arena *memory, const char *source, const char *bytes, size_t length,
                        const char *wanted, csv_table *sheet, talik_error *error);
