/* Memory and other resources that live and die together. */
#pragma once

#include "base/error.h"

typedef struct arena arena;

/* NULL when memory is short. A child dies with its parent, unless it is freed before. */
arena *arena_create(arena *parent);
void arena_free(arena *memory);

/* Zeroed and aligned for any vector, or NULL. */
void *arena_array(arena *memory, size_t count, size_t size);

/* The same items with room for one more, for arrays that only this function has sized. */
void *arena_grow(arena *memory, void *items, int count, size_t size);

/* Calls `release(resource)` when the arena is freed, last in first out, or at once on failure. */
talik_status arena_own(arena *memory, void (*release)(void *), void *resource);

/* A failed allocation marks the arena and its parents for good. Code that builds text or lists
 * may therefore carry on with what it has, and the public call asks once, here, at its end. */
talik_status arena_verdict(const arena *memory, talik_status status, talik_error *error);

#define NEW(memory, pointer, count)                                                                \
  do {                                                                                             \
    (pointer) = arena_array(memory, (size_t)(count), sizeof(__typeof__(*(pointer))));              \
    if (!(pointer))                                                                                \
      return TALIK_OUT_OF_MEMORY;                                                                  \
  } while (0)

#define NEW_ARENA(parent, child)                                                                   \
  do {                                                                                             \
    (child) = arena_create(parent);                                                                \
    if (!(child))                                                                                  \
      return TALIK_OUT_OF_MEMORY;                                                                  \
  } while (0)

#define APPEND(memory, items, count, ...)                                                          \
  do {                                                                                             \
    void *grown = arena_grow(memory, (void *)(items), count, sizeof(__typeof__(*(items))));        \
    if (!grown)                                                                                    \
      return TALIK_OUT_OF_MEMORY;                                                                  \
    (items) = grown;                                                                               \
    (items)[(count)++] = __VA_ARGS__;                                                              \
  } while (0)

/* memcpy and memset, counted in items. */
#define COPY(to, from, count) __builtin_memcpy(to, from, (size_t)(count) * sizeof *(to))
#define CLEAR(items, count) __builtin_memset(items, 0, (size_t)(count) * sizeof *(items))
