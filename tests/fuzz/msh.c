#include "input/formats/msh.h"
#include "fuzz.h"

static talik_status parse(arena *memory, const char *bytes, size_t length, talik_error *error) {
  mesh *grid;
  return msh_parse(memory, "fuzz.msh", bytes, length, &grid, error);
}
