/* talik: the stability of frozen ground.
 *
 * Read a case, run it, then query or write the result. No function prints or exits. Distinct
 * handles may be used from distinct threads. Units are m, kPa, kN/m³, degrees and °C.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef TALIK_H
#define TALIK_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TALIK_VERSION "0.1.0"
#define TALIK_FORMAT_VERSION 1
#define TALIK_API __attribute__((visibility("default")))

/* Whether a call worked. What an analysis found, even "undecided", is in its result. */
typedef enum {
  TALIK_OK = 0,
  TALIK_SYSTEM_ERROR = 1,
  TALIK_BAD_INPUT = 2,
  TALIK_OUT_OF_MEMORY = 3
} talik_status;

/* Filled when a call fails: the file, the place, the cause and the remedy. */
typedef struct {
  char message[4096];
} talik_error;

typedef struct talik_case talik_case;
typedef struct talik_result talik_result;

/* Reads a YAML case file, or the case and mesh stored in a result file. */
TALIK_API talik_status talik_case_read(const char *path, talik_case **input, talik_error *error);

/* Reads a case from YAML text. Paths in it are relative to `folder`. */
TALIK_API talik_status talik_case_parse(const char *yaml, const char *folder, talik_case **input,
                                        talik_error *error);

/* Sets a dotted key, such as "materials.soil.cohesion", to a YAML value. */
TALIK_API talik_status talik_case_set(talik_case *input, const char *key, const char *value,
                                      talik_error *error);

/* Quadrilaterals, with their corners first and in either direction. */
typedef struct {
  int node_count, element_count;
  int nodes_per_element;     /* 4, 8 or 9 */
  const double *coordinates; /* [node_count][2] */
  const int *connectivity;   /* [element_count][nodes_per_element], counted from 0 */
  const int
      *surfaces; /* [element_count] the number that names its material; NULL for one material */
} talik_mesh;

/* Gives the case a copy of this mesh in place of its `mesh` or `geometry`. */
TALIK_API talik_status talik_case_set_mesh(talik_case *input, const talik_mesh *grid,
                                           talik_error *error);

TALIK_API void talik_case_free(talik_case *input);

/* The instruction set of the element kernels. One that the processor lacks falls back. */
typedef enum {
  TALIK_VECTOR_BEST = 0,
  TALIK_VECTOR_PORTABLE,
  TALIK_VECTOR_AVX2,
  TALIK_VECTOR_AVX512
} talik_vector_path;

typedef struct {
  const char *stage; /* such as "limit load" */
  int step;
  double factor; /* the current load or safety factor; NaN while there is none */
} talik_progress;

/* All zero gives the defaults. */
typedef struct {
  int threads; /* 0: as many as help */
  talik_vector_path vector_path;
  bool factors_only;  /* skip the work that only the fields need */
  bool profile;       /* add the time of each phase to the result */
  const char *output; /* where the result will go, so that a bad path is refused before the solve */
  /* Set it, say from a signal handler, to end the run early with the outcome "incomplete". */
  const volatile sig_atomic_t *interrupt;
  void (*on_progress)(const talik_progress *progress, void *context);
  void *context;
} talik_options;

/* Runs the case's analysis. `options` may be NULL. Sets OpenBLAS to one thread for the process. */
TALIK_API talik_status talik_run(const talik_case *input, const talik_options *options,
                                 talik_result **result, talik_error *error);

/* Reads and checks everything that talik_run would, without solving. The result holds the warnings,
 * any mesh, and the "fingerprint" of the input. */
TALIK_API talik_status talik_check(const talik_case *input, const talik_options *options,
                                   talik_result **result, talik_error *error);

/* The value of a JSON key: NaN or NULL where the result has none. */
TALIK_API double talik_result_number(const talik_result *result, const char *key);
TALIK_API const char *talik_result_text(const talik_result *result, const char *key);

typedef struct {
  const char *path, *units;
  int rank;
  size_t shape[3];
  const double *reals; /* row-major; exactly one of these two is set */
  const int *integers;
} talik_array;

/* The dataset at an HDF5 path such as "/final/displacement", or NULL. The result owns it. */
TALIK_API const talik_array *talik_result_array(const talik_result *result, const char *path);

/* The answer in a few lines of words, and as one JSON object. The result owns both. */
TALIK_API const char *talik_result_summary(const talik_result *result);
TALIK_API const char *talik_result_json(const talik_result *result);

/* The warning at `index`, counted from 0, or NULL past the last. */
TALIK_API const char *talik_result_warning(const talik_result *result, int index);

/* Writes the HDF5 file and its XDMF companion. A failure leaves an earlier result as it was. */
TALIK_API talik_status talik_result_write(const talik_result *result, const char *path,
                                          talik_error *error);

/* Reads a result file back. */
TALIK_API talik_status talik_result_read(const char *path, talik_result **result,
                                         talik_error *error);

TALIK_API void talik_result_free(talik_result *result);

#ifdef __cplusplus
}
#endif

#endif
