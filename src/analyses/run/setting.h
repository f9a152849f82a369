/* A value that a flag or a caller puts into a case. */
#pragma once

#include "input/formats/document.h"

/* Sets a dotted key, making the maps on the way. */
talik_status document_set(arena *memory, node *root, const char *key, const char *value,
                          talik_error *error);
