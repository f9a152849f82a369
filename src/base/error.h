/* Reporting a failure and passing it up. */
#pragma once

#include "talik.h"

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Returns a failure to the caller. Arenas own all resources, so nothing needs releasing here. */
#define TRY(call)                                                                                  \
  do {                                                                                             \
    const talik_status tried = (call);                                                             \
    if (tried != TALIK_OK)                                                                         \
      return tried;                                                                                \
  } while (0)

#define FAIL_INPUT(error, ...) (error_set(error, __VA_ARGS__), TALIK_BAD_INPUT)
#define FAIL_SYSTEM(error, ...) (error_set(error, __VA_ARGS__), TALIK_SYSTEM_ERROR)

void error_set(talik_error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Puts "PLACE: " before the message of a failure from code that does not know the place. */
talik_status error_place(talik_status status, talik_error *error, const char *place);
