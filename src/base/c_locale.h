/* A host may have set a locale with a decimal comma, or with other rules for letters. So every
 * public function that reads or writes text, and every thread of ours, works in the C locale. */
#pragma once

#include <locale.h>

static inline void restore_locale(const locale_t *callers) {
  freelocale(uselocale(*callers));
}

/* For the calling thread alone, to the end of the block. The C library hands out its built-in "C"
 * locale without allocating. */
#define IN_C_LOCALE                                                                                \
  __attribute__((cleanup(restore_locale), unused)) const locale_t callers_locale =                 \
      uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0))
