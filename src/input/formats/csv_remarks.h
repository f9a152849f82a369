/* What a logger or its keeper writes between the rows of a dated record. */
#pragma once

#include "input/formats/csv_table.h"

/* Takes such rows out of the table, adds them to `remarks`, and sets the table's caution. */
void csv_set_remarks_apart(arena *memory, csv_table *sheet, text_buffer *remarks);
