/* The moment of a run at which most thawed ground lies open to the air above frost. */
#pragma once

#include "solvers/heat/column.h"

enum { PERCHED_VERTICALS = 9 };

typedef struct {
  double extent; /* 0 if there has been none */
  double day;
  double *temperature; /* [node] */
  heat_column verticals[PERCHED_VERTICALS];
} perched_thaw;

talik_status perched_thaw_open(arena *memory, const heat *solver, perched_thaw *most);

/* Keeps the present state if it has more than any before. */
void perched_thaw_note(const heat *solver, perched_thaw *most);
