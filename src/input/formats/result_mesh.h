/* A mesh into a result and out again, with its groups and fields. */
#pragma once

#include "ground/mesh/mesh.h"
#include "input/formats/result.h"

/* The mesh must live as long as the result. */
void result_add_mesh(talik_result *result, const char *group, const mesh *grid);

talik_status result_mesh(arena *memory, const talik_result *result, const char *group, mesh **grid,
                         talik_error *error);

/* The data of an array of reals with that many rows and values a row, or NULL. */
const double *result_reals(const talik_result *result, const char *path, int rows, int per_row);

/* The length of a dataset, or 0 if the result lacks it. */
int result_rows(const talik_result *result, const char *path);

/* Whether the dataset, which may be NULL, has rows of `columns` indices below `limit`. */
bool result_has_indices(const talik_array *array, size_t columns, size_t limit);
