/* Where the material library is. */
#pragma once

#include "base/text.h"

/* The file of a library material, or NULL. Searches the folders in TALIK_MATERIALS, then the
 * library that was built or installed with the program. */
const char *library_find(arena *memory, const char *name);

/* The folder of the library, the examples and the manual: share/talik, or the checkout. NULL if the
 * program was moved away from it. */
const char *library_shared_folder(arena *memory);

/* All names in order, ending with NULL. */
talik_status library_list(arena *memory, const char ***names);
