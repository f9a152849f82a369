#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_set(talik_error *error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
}

talik_status error_place(talik_status status, talik_error *error, const char *place) {
  if (status == TALIK_BAD_INPUT) {
    const talik_error cause = *error;
    error_set(error, "%s: %s", place, cause.message);
  }
  return status;
}
