/* Gmsh's MSH format, versions 2.2 and 4.1, as text or binary. Nothing in a file is executed. */
#pragma once

#include "base/text.h"
#include "ground/mesh/mesh.h"

/* As version 2.2 in text, which every reader takes. */
talik_status msh_write(const mesh *grid, text_buffer *out, talik_error *error);

/* `bytes[length]` must be NUL. `source` names the file in messages. */
talik_status msh_parse(arena *memory, const char *source, const char *bytes, size_t length,
                       mesh **parsed, talik_error *error);
