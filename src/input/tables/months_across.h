/* Weather services publish monthly means with a row for each year and a column for each month. */
#pragma once

#include "input/tables/table_file.h"

/* Gives such a table a row for each month instead, and leaves any other as it is. */
talik_status months_across_unfold(table_file *file);
