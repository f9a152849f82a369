/* Arithmetic on eight elements at once, compiled for each instruction set and chosen at run time.
 */
#pragma once

#include "talik.h"

enum { LANES = 8, VECTOR_PATHS = TALIK_VECTOR_AVX512 + 1 };

typedef double lanes __attribute__((vector_size(LANES * sizeof(double))));

/* A function that takes or returns `lanes` by value must be inlined, because the calling
 * convention differs between instruction sets. */
#define LANEWISE static inline __attribute__((always_inline))

#define UNROLLED _Pragma("GCC unroll 8")

#ifdef __x86_64__
/* With any older tuning, GCC copies vectors in pieces of 16 bytes, which stall the next load. */
#define ON_AVX2 __attribute__((target("avx2,fma,tune=icelake-server")))
#define ON_AVX512 __attribute__((target("avx512f,fma")))
#else
#define ON_AVX2
#define ON_AVX512
#endif

/* Compiles the LANEWISE function `name` once a path, into the table `name_paths`. The arguments may
 * name `path`. */
#define FOR_EACH_VECTOR_PATH(name, parameters, arguments)                                          \
  static void name##_portable parameters {                                                         \
    __attribute__((unused)) const talik_vector_path path = TALIK_VECTOR_PORTABLE;                  \
    name arguments;                                                                                \
  }                                                                                                \
  ON_AVX2 static void name##_avx2 parameters {                                                     \
    __attribute__((unused)) const talik_vector_path path = TALIK_VECTOR_AVX2;                      \
    name arguments;                                                                                \
  }                                                                                                \
  ON_AVX512 static void name##_avx512 parameters {                                                 \
    __attribute__((unused)) const talik_vector_path path = TALIK_VECTOR_AVX512;                    \
    name arguments;                                                                                \
  }                                                                                                \
  static __typeof__(name##_portable) *const name##_paths[VECTOR_PATHS] = {                         \
      name##_portable, name##_portable, name##_avx2, name##_avx512}

LANEWISE lanes lanes_of(double value) {
  return (lanes){0} + value;
}

LANEWISE lanes lanes_sqrt(lanes x) {
  lanes root = x;
  for (int l = 0; l < LANES; l++)
    root[l] = __builtin_sqrt(x[l]);
  return root;
}

LANEWISE lanes lanes_abs(lanes x) {
  typedef long long bits __attribute__((vector_size(sizeof(lanes))));
  return (lanes)((bits)x & __LONG_LONG_MAX__);
}

LANEWISE lanes lanes_max(lanes a, lanes b) {
  lanes larger = a;
  for (int l = 0; l < LANES; l++)
    larger[l] = a[l] > b[l] ? a[l] : b[l];
  return larger;
}

LANEWISE lanes lanes_min(lanes a, lanes b) {
  return -lanes_max(-a, -b);
}

LANEWISE double lanes_sum(lanes x) {
  return ((x[0] + x[1]) + (x[2] + x[3])) + ((x[4] + x[5]) + (x[6] + x[7]));
}

LANEWISE double lanes_largest(lanes x) {
  double largest = x[0];
  for (int l = 1; l < LANES; l++)
    largest = x[l] > largest ? x[l] : largest;
  return largest;
}
