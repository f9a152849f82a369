/* The stresses or the mechanism of a stored proof, on their own triangles. */
#pragma once

#include "ground/mesh/mesh.h"
#include "input/formats/result.h"

typedef enum { LOWER_STRESS, UPPER_VELOCITY } bound_field_kind;

typedef struct {
  int count, degree, components;
  const double *coordinates; /* [2 * point] */
  const int *triangles;      /* [3 * count] */
  const double *values;      /* [count][coefficient][component] */
} bound_field;

/* False if the result has no such bound, or its datasets do not fit together. */
bool bound_field_of(const talik_result *result, bound_field_kind kind, bound_field *found);

void bound_field_corners(const bound_field *found, int triangle, point corners[3]);
void bound_field_at(const bound_field *found, int triangle, const double barycentric[3],
                    double value[3]);

/* The lower bound's stresses, with the strength that they were proved against. */
typedef struct {
  bound_field stress;
  const double *cohesion;        /* [3 * triangle] */
  struct triangle_yield *yields; /* [triangle] */
} carried_stress;

talik_status carried_stress_of(arena *memory, const talik_result *result, carried_stress *carried,
                               talik_error *error);

/* The radius of Mohr's circle, over the largest that its centre allows. */
double strength_used_at(const carried_stress *carried, int triangle, const double barycentric[3]);
