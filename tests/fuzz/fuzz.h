/* libFuzzer's entry point. Each fuzzer gives `parse`; a refusal is fine, a crash or a leak is not.
 */
#pragma once

#include "base/text.h"

#include <stdint.h>
#include <stdlib.h>

/* `bytes[length]` is NUL. */
static talik_status parse(arena *memory, const char *bytes, size_t length, talik_error *error);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  arena *memory = arena_create(NULL);
  char *bytes = memory ? arena_array(memory, size + 1, 1) : NULL;
  talik_error error = {""};
  if (!bytes)
    abort();
  COPY(bytes, data, size);
  const talik_status status = parse(memory, bytes, size, &error);
  if (status != TALIK_OK && (status != TALIK_BAD_INPUT || !*error.message))
    abort();
  arena_free(memory);
  return 0;
}
