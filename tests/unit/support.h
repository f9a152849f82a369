/* What the C tests share. They run from the top of the project. */
#pragma once

#include "analyses/stability/solution.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

/* Each test gets a fresh arena as its state. */
int open_arena(void **state);
int close_arena(void **state);
#define TEST(name) cmocka_unit_test_setup_teardown(name, open_arena, close_arena)

void check_near(double found, double expected, double tolerance, const char *file, int line);
#define assert_near(found, expected, tolerance)                                                    \
  check_near(found, expected, tolerance, __FILE__, __LINE__)
#define assert_relative(found, expected, tolerance)                                                \
  assert_near(found, expected, (tolerance)*fabs((double)(expected)))

/* Ends the test unless the call works. */
void check_ok(talik_status status, const char *file, int line);
#define assert_ok(call) check_ok(call, __FILE__, __LINE__)
extern talik_error test_error;

void *test_array(arena *memory, int count, size_t size);

/* Uniform in [low, high), from a seeded sequence. */
double random_between(uint64_t *seed, double low, double high);

/* A rectangle from the origin, with its inner nodes shifted by up to `distortion` of a cell. */
mesh *rectangle_mesh(arena *memory, double width, double height, int columns, int rows,
                     double distortion);
mesh *mesh_from_file(arena *memory, const char *path);

extern const soil benchmark_soil;

/* One soil throughout, on the default supports, monitored at the crest. */
model *uniform_model(arena *memory, const mesh *grid, int integration, soil ground);
problem *problem_of(arena *memory, const model *body);

extern const stability_settings limit_load_settings;
stability_answer analyse_model(arena *memory, const model *body, stability_settings settings);
