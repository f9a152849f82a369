/* talik: the stability of frozen ground.
 *
 * Read a case, run it, then query or write the result. No function prints or exits. Distinct
 * handles may be used from distinct threads. Units are m, kPa, kN/m³, degrees and °C.
 *
 * Unless a function says otherwise:
 * - No pointer may be NULL, and text is UTF-8 that ends in a NUL.
 * - What you pass stays yours. The library copies what it keeps.
 * - A function that returns a status fills your `error` when that is not TALIK_OK. Any of them can
 *   return TALIK_OUT_OF_MEMORY; each names its other failures.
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

#define TALIK_VERSION "0.2.0"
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

/* The TALIK_VERSION of the library that is loaded. The text is static; do not free it. */
TALIK_API const char *talik_version(void);

/* Reads a YAML case file, or the case and mesh stored in a result file.
 * `*input` becomes yours, to free with talik_case_free, or NULL on failure.
 * TALIK_BAD_INPUT: the file is missing or is neither of the two. Its keys are checked by the run.
 * TALIK_SYSTEM_ERROR: the system could not read it. */
TALIK_API talik_status talik_case_read(const char *path, talik_case **input, talik_error *error);

/* Reads a case from YAML text. Paths in it are relative to `folder`; NULL is the working folder.
 * `*input` becomes yours, to free with talik_case_free, or NULL on failure.
 * TALIK_BAD_INPUT: the text is not a YAML map. */
TALIK_API talik_status talik_case_parse(const char *yaml, const char *folder, talik_case **input,
                                        talik_error *error);

/* Sets a dotted key, such as "materials.soil.cohesion", to a YAML value.
 * TALIK_BAD_INPUT: the key is malformed or passes the end of a list, or the value is not YAML.
 * The case is still yours to free, but may then hold the first steps of the key. */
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

/* Gives the case a copy of this mesh in place of its `mesh` or `geometry`.
 * The arrays of `grid` stay yours, and may be freed as soon as the call returns.
 * TALIK_BAD_INPUT: a count, a node's number or a coordinate is out of range. The case is then
 * unchanged. The elements' shapes are checked by the run. */
TALIK_API talik_status talik_case_set_mesh(talik_case *input, const talik_mesh *grid,
                                           talik_error *error);

/* Takes NULL too. The case's results live on. */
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

/* All zero gives the defaults. Each pointer may be NULL, and must otherwise last through the run.
 */
typedef struct {
  int threads; /* 0: as many as help */
  talik_vector_path vector_path;
  bool factors_only;  /* skip the work that only the fields need */
  bool profile;       /* add the time of each phase to the result */
  const char *output; /* where the result will go, so that a bad path is refused before the solve */
  /* Set it, say from a signal handler, to end the run early with the outcome "incomplete". */
  const volatile sig_atomic_t *interrupt;
  /* Called during the run, on the thread that started it. `progress` lasts until it returns. */
  void (*on_progress)(const talik_progress *progress, void *context);
  void *context; /* yours; it is only handed to `on_progress` */
} talik_options;

/* Runs the case's analysis. `options` may be NULL. OpenBLAS has one thread while it is called.
 * `*result` becomes yours, to free with talik_result_free, or NULL on failure.
 * TALIK_BAD_INPUT: the case or a file that it names is wrong, or `options->output` is refused.
 * TALIK_SYSTEM_ERROR: the system failed to read a file or to run the mesher.
 * A run that is undecided or interrupted returns TALIK_OK; its "outcome" says so. */
TALIK_API talik_status talik_run(const talik_case *input, const talik_options *options,
                                 talik_result **result, talik_error *error);

/* Reads and checks everything that talik_run would, without solving. The result holds the warnings,
 * what was understood as its summary, any mesh and model, and the "fingerprint" of the input.
 * It is owned, and the call fails, as with talik_run. */
TALIK_API talik_status talik_check(const talik_case *input, const talik_options *options,
                                   talik_result **result, talik_error *error);

/* The functions that query a result cannot fail. What they point to belongs to the result, and
 * lasts until that is freed. */

/* The JSON key at `index`, counted from 0, or NULL past the last. "warnings" is not among them. */
TALIK_API const char *talik_result_key(const talik_result *result, int index);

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

/* The dataset at an HDF5 path such as "/final/displacement", or NULL. */
TALIK_API const talik_array *talik_result_array(const talik_result *result, const char *path);

/* The dataset at `index`, counted from 0, or NULL past the last. */
TALIK_API const talik_array *talik_result_array_at(const talik_result *result, int index);

/* The text dataset at an HDF5 path such as "/input", or NULL. */
TALIK_API const char *talik_result_document(const talik_result *result, const char *path);

/* The path of the text dataset at `index`, counted from 0, or NULL past the last. */
TALIK_API const char *talik_result_document_path(const talik_result *result, int index);

/* The answer in a few lines of words, and as one JSON object. */
TALIK_API const char *talik_result_summary(const talik_result *result);
TALIK_API const char *talik_result_json(const talik_result *result);

/* The warning at `index`, counted from 0, or NULL past the last. */
TALIK_API const char *talik_result_warning(const talik_result *result, int index);

/* Writes the HDF5 file and its XDMF companion. A failure leaves an earlier result as it was.
 * TALIK_BAD_INPUT: `path` cannot be a result's, as when its folder is missing.
 * TALIK_SYSTEM_ERROR: the system could not write it, as when the disk is full. */
TALIK_API talik_status talik_result_write(const talik_result *result, const char *path,
                                          talik_error *error);

/* Reads a result file back.
 * `*result` becomes yours, to free with talik_result_free, or NULL on failure.
 * TALIK_BAD_INPUT: the file is missing or damaged, is no result, or has a newer format. */
TALIK_API talik_status talik_result_read(const char *path, talik_result **result,
                                         talik_error *error);

/* Takes NULL too. */
TALIK_API void talik_result_free(talik_result *result);

#ifdef __cplusplus
}
#endif

#endif
