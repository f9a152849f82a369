/* What follows --vary. */
#include "command/study/values.h"
#include "fuzz.h"

static talik_status parse(arena *memory, const char *bytes, size_t length, talik_error *error) {
  axis parsed;
  (void)length;
  return axis_parse(memory, "key", bytes, &parsed, error);
}
