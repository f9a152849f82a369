#include "base/arena.h"

#include "base/machine.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { VECTOR_ALIGNMENT = 64, HUGE_PAGE = 2 << 20 };

/* Each allocation is its own malloc block, so that the sanitizers see its bounds. */
typedef struct holding {
  struct holding *older;
  void (*release)(void *);
  void *resource;
} holding;

struct arena {
  arena *parent;
  holding *newest;
  holding *in_parent;
  bool failed;
};

static void *mark_failed(arena *memory) {
  for (; memory; memory = memory->parent)
    memory->failed = true;
  return NULL;
}

static holding *hold(arena *memory, size_t extra_bytes) {
  holding *held = calloc(1, sizeof *held + extra_bytes);
  if (!held)
    return mark_failed(memory);
  held->older = memory->newest;
  memory->newest = held;
  return held;
}

static void release_child(void *child) {
  arena_free(child);
}

arena *arena_create(arena *parent) {
  holding *held = parent ? hold(parent, 0) : NULL;
  if (parent && !held)
    return NULL;
  arena *memory = calloc(1, sizeof *memory);
  if (!memory)
    return mark_failed(parent);
  memory->parent = parent;
  memory->in_parent = held;
  if (held) {
    held->release = release_child;
    held->resource = memory;
  }
  return memory;
}

void arena_free(arena *memory) {
  if (!memory)
    return;
  while (memory->newest) {
    holding *held = memory->newest;
    memory->newest = held->older;
    if (held->release)
      held->release(held->resource);
    free(held);
  }
  if (memory->in_parent)
    memory->in_parent->release = NULL;
  free(memory);
}

/* Touching a large array for the first time costs more in small pages than the work on it does. */
static void ask_for_huge_pages(char *start, size_t bytes) {
  const size_t skipped = (HUGE_PAGE - (uintptr_t)start % HUGE_PAGE) % HUGE_PAGE;
  if (bytes >= skipped + HUGE_PAGE)
    madvise(start + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
}

void *arena_array(arena *memory, size_t count, size_t size) {
  if (count > SIZE_MAX / 2 / size)
    return mark_failed(memory);
  const size_t alignment = size % VECTOR_ALIGNMENT == 0 ? VECTOR_ALIGNMENT : sizeof(double);
  holding *held = hold(memory, count * size + alignment - sizeof(double));
  if (!held)
    return NULL;
  char *start = (char *)(held + 1);
  ask_for_huge_pages(start, count * size);
  return start + (alignment - (uintptr_t)start % alignment) % alignment;
}

void *arena_grow(arena *memory, void *items, int count, size_t size) {
  /* The capacity is the next power of two, so it need not be stored. */
  if (count > 0 && (count & (count - 1)) != 0)
    return items;
  void *grown = arena_array(memory, count > 0 ? 2 * (size_t)count : 1, size);
  if (grown && count > 0)
    memcpy(grown, items, (size_t)count * size);
  return grown;
}

talik_status arena_own(arena *memory, void (*release)(void *), void *resource) {
  holding *held = hold(memory, 0);
  if (!held) {
    release(resource);
    return TALIK_OUT_OF_MEMORY;
  }
  held->release = release;
  held->resource = resource;
  return TALIK_OK;
}

talik_status arena_verdict(const arena *memory, talik_status status, talik_error *error) {
  if (memory && !memory->failed && status != TALIK_OUT_OF_MEMORY)
    return status;
  talik_error remedy = {"Close other programs or use a coarser mesh"};
  memory_limit_advice(&remedy);
  error_set(error, "out of memory. %s", remedy.message);
  return TALIK_OUT_OF_MEMORY;
}
